CREATE TABLE jobs (
  id TEXT PRIMARY KEY,
  number BIGINT NOT NULL, -- its place in the queue, which two that came at once may share
  kind TEXT NOT NULL,
  request TEXT NOT NULL, -- JSON, as is the result
  created BIGINT NOT NULL, -- in ticks of 100 ns
  state TEXT NOT NULL,
  parts BIGINT, -- null until it is cut
  progress BIGINT NOT NULL DEFAULT 0, -- in thousandths
  revision BIGINT NOT NULL DEFAULT 0, -- counts the erasures that touched it
  error TEXT,
  result TEXT
);

CREATE INDEX jobs_by_state ON jobs (state, number);

CREATE TABLE job_parts ( -- of unfinished jobs
  job TEXT NOT NULL,
  part BIGINT NOT NULL,
  revision BIGINT NOT NULL DEFAULT 0,
  faults BIGINT NOT NULL DEFAULT 0,
  result TEXT, -- null until it is done
  PRIMARY KEY (job, part)
);

CREATE TABLE job_homes ( -- of unfinished jobs
  job TEXT NOT NULL,
  place BIGINT NOT NULL, -- in the order in which they were asked for
  part BIGINT NOT NULL,
  home TEXT NOT NULL,
  given TEXT,
  found TEXT,
  PRIMARY KEY (job, place)
);

CREATE INDEX job_homes_by_part ON job_homes (job, part, place);

CREATE TABLE uploads ( -- that wait to be confirmed or imported
  id TEXT PRIMARY KEY,
  who TEXT NOT NULL,
  name TEXT NOT NULL,
  bytes BIGINT NOT NULL,
  since BIGINT NOT NULL,
  job TEXT NOT NULL DEFAULT '' -- the last that was to import it
);

CREATE TABLE upload_chunks (
  upload TEXT NOT NULL,
  number BIGINT NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (upload, number)
);

CREATE TABLE reservations ( -- of idempotency keys whose first request is at work
  who TEXT NOT NULL,
  idempotency_key TEXT NOT NULL,
  holder TEXT NOT NULL,
  lapses BIGINT NOT NULL,
  PRIMARY KEY (who, idempotency_key)
);
