-- What a VTN asked for, and the plan that answers it.
CREATE TABLE vtn_plans (
    plan TEXT PRIMARY KEY,
    vtn_event TEXT NOT NULL,
    terms TEXT NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL
);

-- When the events that start "now" did.
CREATE TABLE vtn_starts (
    vtn_event TEXT PRIMARY KEY,
    start_time INTEGER NOT NULL
);

CREATE TABLE vtn_reports (
    vtn_event TEXT NOT NULL,
    name TEXT NOT NULL,
    report TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (vtn_event, name)
);
