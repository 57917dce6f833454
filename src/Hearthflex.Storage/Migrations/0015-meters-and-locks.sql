-- Both are null where they are left to be found from the readings.
ALTER TABLE homes ADD COLUMN meter_covers TEXT;
ALTER TABLE homes ADD COLUMN lock_hours TEXT;
