-- What meter imports found wrong: a row for each home, kind and stretch that was checked.
CREATE TABLE meter_problems (
  home TEXT NOT NULL,
  kind TEXT NOT NULL,
  checked_from BIGINT NOT NULL,
  checked_until BIGINT NOT NULL,
  readings INTEGER NOT NULL,
  worst_from BIGINT NOT NULL,
  worst_until BIGINT NOT NULL
);

CREATE INDEX meter_problems_by_home ON meter_problems (home);
CREATE INDEX meter_problems_by_kind ON meter_problems (kind, home);
