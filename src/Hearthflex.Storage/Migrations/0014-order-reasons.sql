-- The code of an order's note. Of older orders, only these two were ever acted on.
ALTER TABLE orders ADD COLUMN reason TEXT;

UPDATE orders SET reason = 'AllReleased' WHERE note = 'All homes were released.';
UPDATE orders SET reason = 'Cancelled' WHERE note = 'The event was cancelled.';

CREATE INDEX orders_by_reason ON orders (event, reason) WHERE reason IS NOT NULL;
