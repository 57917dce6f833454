-- The dispatcher's journal. A command is sent only once it is here.

CREATE TABLE orders (
  event TEXT NOT NULL,
  number INTEGER NOT NULL,
  home TEXT NOT NULL,
  action TEXT NOT NULL,
  from_time BIGINT NOT NULL,
  until_time BIGINT NOT NULL,
  settings TEXT, -- JSON, for a command that is more than a block
  state TEXT NOT NULL,
  sent_at BIGINT,
  confirmed_at BIGINT,
  ended_at BIGINT,
  note TEXT,
  is_spare BOOLEAN NOT NULL,
  PRIMARY KEY (event, number)
);

CREATE INDEX orders_due ON orders (state, from_time);
CREATE INDEX orders_of_home ON orders (home);

ALTER TABLE homes ADD COLUMN accepts_no_timer BOOLEAN NOT NULL DEFAULT FALSE;
