-- Whether the home's device has been seen to end a block by itself: Unproven, Proven or Failed.
ALTER TABLE homes ADD COLUMN timer TEXT NOT NULL DEFAULT 'Unproven';
