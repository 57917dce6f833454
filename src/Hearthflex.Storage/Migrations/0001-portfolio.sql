-- Instants are seconds since the Unix epoch.

CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
);

CREATE TABLE homes (
  id TEXT PRIMARY KEY,
  group_names TEXT, -- a JSON array
  station TEXT,
  latitude DOUBLE PRECISION,
  longitude DOUBLE PRECISION,
  appliance TEXT,
  rated_kw DOUBLE PRECISION,
  flexibility DOUBLE PRECISION,
  max_drop_k DOUBLE PRECISION,
  max_block_seconds BIGINT,
  quiet_hours TEXT, -- a JSON array of [from, until] in seconds of the day
  opted_out BOOLEAN NOT NULL DEFAULT FALSE,
  enrolled_from BIGINT,
  enrolled_until BIGINT,
  device_protocol TEXT,
  device_address TEXT
);

CREATE TABLE reading_blocks (
  home TEXT NOT NULL REFERENCES homes (id),
  period BIGINT NOT NULL,
  first_start BIGINT NOT NULL,
  last_end BIGINT NOT NULL,
  readings INTEGER NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (home, period)
);

CREATE INDEX reading_ends ON reading_blocks (home, last_end);

CREATE TABLE thermostat_blocks (
  home TEXT NOT NULL REFERENCES homes (id),
  period BIGINT NOT NULL,
  first_start BIGINT NOT NULL,
  last_end BIGINT NOT NULL,
  readings INTEGER NOT NULL,
  data BLOB NOT NULL,
  channel INTEGER NOT NULL,
  PRIMARY KEY (home, channel, period)
);

CREATE TABLE thermal_models (
  home TEXT NOT NULL,
  method TEXT NOT NULL,
  log_until BIGINT, -- the end of the home's log when it was fitted
  json TEXT NOT NULL,
  PRIMARY KEY (home, method)
);

CREATE TABLE stations (
  id TEXT PRIMARY KEY
);

CREATE TABLE weather (
  station TEXT NOT NULL,
  time BIGINT NOT NULL,
  issued BIGINT NOT NULL, -- the largest BIGINT for an observation
  temperature_c REAL,
  solar_w_m2 REAL,
  PRIMARY KEY (station, time, issued)
);

CREATE TABLE events (
  id TEXT PRIMARY KEY,
  start_time BIGINT NOT NULL,
  end_time BIGINT NOT NULL,
  status TEXT NOT NULL,
  direction TEXT NOT NULL,
  prepare_from BIGINT,
  control_homes TEXT -- a JSON array; null for every home without a command
);

CREATE TABLE commands (
  event TEXT NOT NULL REFERENCES events (id),
  position INTEGER NOT NULL,
  home TEXT NOT NULL,
  action TEXT NOT NULL,
  from_time BIGINT NOT NULL,
  until_time BIGINT NOT NULL,
  change_k DOUBLE PRECISION, -- of a setpoint move
  power_kw DOUBLE PRECISION, -- of a power setpoint
  heats_water BOOLEAN,
  PRIMARY KEY (event, position)
);

CREATE TABLE prices ( -- EUR/MWh, for each quarter-hour
  time BIGINT PRIMARY KEY,
  day_ahead DOUBLE PRECISION,
  imbalance_short DOUBLE PRECISION,
  imbalance_long DOUBLE PRECISION
);

CREATE TABLE plans (
  event TEXT PRIMARY KEY REFERENCES events (id) DEFERRABLE INITIALLY DEFERRED,
  json TEXT NOT NULL -- the request, the forecast and the promise
);

CREATE TABLE verifications (
  event TEXT NOT NULL REFERENCES events (id) DEFERRABLE INITIALLY DEFERRED,
  revision INTEGER NOT NULL,
  json TEXT NOT NULL, -- the figures, the curves and the homes measured
  PRIMARY KEY (event, revision)
);

CREATE TABLE models (
  home TEXT NOT NULL,
  method TEXT NOT NULL,
  readings_until BIGINT, -- the end of the home's readings when it was fitted
  data BLOB NOT NULL,
  PRIMARY KEY (home, method)
);
