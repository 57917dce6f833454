-- The day on which a household last said "not today".

ALTER TABLE homes ADD COLUMN day_off_from BIGINT;
ALTER TABLE homes ADD COLUMN day_off_until BIGINT;
