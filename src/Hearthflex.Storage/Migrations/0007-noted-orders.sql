-- Finds an event that was released early without reading all its orders.
CREATE INDEX orders_noted ON orders (event, note) WHERE note IS NOT NULL;
