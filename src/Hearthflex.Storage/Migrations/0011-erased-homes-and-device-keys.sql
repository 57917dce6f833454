-- The homes that files must not bring back. Their ids are not kept.
CREATE TABLE erased_homes (
  hash TEXT PRIMARY KEY, -- HMAC-SHA-256 of the id
  salt TEXT NOT NULL
);

-- The same for every way of naming one device. It is not unique, since earlier releases let two homes name one.
ALTER TABLE homes ADD COLUMN device_key TEXT;

UPDATE homes SET device_key = CASE
  WHEN LOWER(device_protocol) IN ('zigbee2mqtt', 'zigbee2mqtt-no-timer')
    THEN 'zigbee2mqtt:' || CASE WHEN device_address LIKE '%/%' THEN '' ELSE 'zigbee2mqtt/' END
  ELSE COALESCE(LOWER(device_protocol), '') || ':' END || device_address
WHERE device_address IS NOT NULL;

CREATE INDEX homes_by_device ON homes (device_key, id);
