-- Which server of a cluster dispatches for which homes. Leases end in milliseconds since the Unix epoch, by the database's clock.

-- SQL cannot work out a home's shard, so a server fills in older rows before it claims any.
ALTER TABLE orders ADD COLUMN shard INTEGER;

CREATE INDEX orders_of_shard ON orders (shard, state, from_time);
CREATE INDEX orders_marked ON orders (shard) WHERE note IS NOT NULL AND state IN ('Sent', 'Active');

CREATE TABLE shard_owners (
  shard INTEGER PRIMARY KEY,
  node TEXT, -- null while it is free
  epoch BIGINT NOT NULL,
  lease_until BIGINT NOT NULL,
  UNIQUE (shard, epoch) -- as part of a key, the epoch can be locked while the lease is renewed
);

CREATE TABLE shard_wishes (
  node TEXT PRIMARY KEY,
  shards INTEGER NOT NULL, -- a bit for each
  has_broker BOOLEAN NOT NULL,
  lease_until BIGINT NOT NULL
);

-- Keeps a device that two homes name with the first, whichever servers they are on.
CREATE TABLE device_holds (
  device TEXT PRIMARY KEY,
  home TEXT NOT NULL REFERENCES homes (id) ON DELETE CASCADE,
  until_time BIGINT NOT NULL
);

CREATE INDEX device_holds_of_home ON device_holds (home);
