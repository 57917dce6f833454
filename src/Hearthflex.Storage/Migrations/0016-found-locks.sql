-- The locks in a model's data, as text: a home's contract needs them where no model is read.
ALTER TABLE models ADD COLUMN lock_hours TEXT;
