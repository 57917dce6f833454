CREATE TABLE api_keys (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  home TEXT, -- the one that a household's token reaches
  hash TEXT NOT NULL, -- SHA-256 of the key, which is not kept
  created BIGINT NOT NULL,
  revoked BIGINT
);

CREATE TABLE audit (
  number BIGINT PRIMARY KEY,
  time BIGINT NOT NULL,
  who TEXT NOT NULL,
  what TEXT NOT NULL,
  outcome TEXT NOT NULL
);

CREATE TABLE answers ( -- to requests that carried an idempotency key
  who TEXT NOT NULL,
  idempotency_key TEXT NOT NULL,
  time BIGINT NOT NULL,
  request_hash TEXT NOT NULL,
  status INTEGER NOT NULL,
  body TEXT NOT NULL,
  PRIMARY KEY (who, idempotency_key)
);
