-- What asked for the event.
ALTER TABLE events ADD COLUMN origin TEXT NOT NULL DEFAULT 'Import';

UPDATE events SET origin = CASE
  WHEN id IN (SELECT plan FROM vtn_plans) THEN 'OpenAdr'
  WHEN id IN (SELECT event FROM plans) THEN 'Plan'
  WHEN status = 'Planned' OR 'activation:' || id IN (SELECT name FROM settings) THEN 'Offer'
  ELSE 'Import' END;

CREATE TABLE activations (
  event TEXT PRIMARY KEY REFERENCES events (id) DEFERRABLE INITIALLY DEFERRED,
  json TEXT NOT NULL -- the buildings, and the schedules that the offer departs from
);

CREATE TABLE calibrations (
  subject TEXT PRIMARY KEY, -- Pauses or Offers
  json TEXT NOT NULL
);

INSERT INTO activations SELECT id, value FROM events JOIN settings ON name = 'activation:' || id;
INSERT INTO calibrations SELECT 'Pauses', value FROM settings WHERE name = 'lessons' AND value <> 'null';
DELETE FROM settings WHERE name = 'lessons' OR name LIKE 'activation:%';
