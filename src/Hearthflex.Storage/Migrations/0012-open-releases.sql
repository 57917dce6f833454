-- The device that an order was sent to, until that has reported its release.
ALTER TABLE orders ADD COLUMN device_protocol TEXT;
ALTER TABLE orders ADD COLUMN device_address TEXT;
