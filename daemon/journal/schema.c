#include "daemon/journal/schema.h"

#include <stdio.h>

#define APPLICATION_ID 0x5361776c /* "Sawl" */

/* Entry N takes a journal from version N to the next. Journals in the field were made by these statements:
 * add an entry, and never edit one. */
static const char *const migrations[SL_FORMAT_VERSION] = {
    "CREATE TABLE jobs (\n"
    "    number INTEGER PRIMARY KEY,    -- in order of arrival\n"
    "    id TEXT NOT NULL UNIQUE,\n"
    "    digest BLOB NOT NULL,          -- of the content, to tell a retry from a clash\n"
    "    received_ms INTEGER NOT NULL,  -- Unix time, like every *_ms\n"
    "    station TEXT NOT NULL,\n"
    "    saw BLOB NOT NULL,             -- MessagePack: the rules as applied\n"
    "    body BLOB NOT NULL             -- MessagePack: the job as sent\n"
    ") STRICT;\n"

    "CREATE TABLE unplanned (\n"
    "    job INTEGER PRIMARY KEY REFERENCES jobs,\n"
    "    restarts INTEGER NOT NULL DEFAULT 0\n"
    ") STRICT;\n"

    "CREATE TABLE plans (\n"
    "    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,\n"
    "    station TEXT NOT NULL,\n"
    "    seq INTEGER NOT NULL,\n"
    "    planned_ms INTEGER NOT NULL,\n"
    "    result TEXT CHECK (result IN ('cut', 'rejected')),\n"
    "    acknowledged_ms INTEGER,\n"
    "    body BLOB NOT NULL,            -- MessagePack: the plan as published\n"
    "    UNIQUE (station, seq)\n"
    ") STRICT;\n"
    "CREATE INDEX acknowledged_plans ON plans (acknowledged_ms) WHERE acknowledged_ms IS NOT NULL;\n"

    "CREATE TABLE stations (\n"
    "    name TEXT PRIMARY KEY,\n"
    "    seq INTEGER NOT NULL,          -- of its last plan, which retention may have dropped\n"
    "    unacknowledged INTEGER NOT NULL,\n"
    "    dropped_unacknowledged INTEGER NOT NULL DEFAULT 0,\n"
    "    last_acknowledged INTEGER NOT NULL DEFAULT 0\n"
    ") STRICT, WITHOUT ROWID;\n"

    "CREATE TRIGGER plan_added AFTER INSERT ON plans BEGIN\n"
    "    DELETE FROM unplanned WHERE job = new.job;\n"
    "    INSERT INTO stations (name, seq, unacknowledged) VALUES (new.station, new.seq, 1)\n"
    "        ON CONFLICT DO UPDATE SET seq = new.seq, unacknowledged = unacknowledged + 1;\n"
    "END;\n"
    "CREATE TRIGGER plan_acknowledged AFTER UPDATE OF result ON plans WHEN old.result IS NULL BEGIN\n"
    "    UPDATE stations SET unacknowledged = unacknowledged - 1,\n"
    "        last_acknowledged = max(last_acknowledged, old.seq) WHERE name = old.station;\n"
    "END;\n"
    "CREATE TRIGGER plan_dropped AFTER DELETE ON plans WHEN old.result IS NULL BEGIN\n"
    "    UPDATE stations SET unacknowledged = unacknowledged - 1,\n"
    "        dropped_unacknowledged = dropped_unacknowledged + 1 WHERE name = old.station;\n"
    "END;\n"

    "CREATE TABLE probe (               -- written to see whether a failing disk has recovered\n"
    "    one INTEGER PRIMARY KEY,\n"
    "    filler BLOB\n"
    ") STRICT;\n",

    "ALTER TABLE jobs ADD COLUMN cutlist TEXT;\n"
    "CREATE INDEX waiting_plans ON plans (station, seq) WHERE result IS NULL;\n"

    "CREATE TABLE paused (\n"
    "    station TEXT PRIMARY KEY\n"
    ") STRICT, WITHOUT ROWID;\n"

    "CREATE TABLE cutlists (\n"
    "    name TEXT PRIMARY KEY,\n"
    "    in_force INTEGER NOT NULL,     -- 0 once its file has been removed\n"
    "    content BLOB NOT NULL          -- the last good file\n"
    ") STRICT;\n"

    "CREATE TABLE progress (\n"
    "    number INTEGER PRIMARY KEY,\n"
    "    cutlist TEXT NOT NULL,\n"
    "    piece TEXT NOT NULL,\n"
    "    length INTEGER NOT NULL,       -- in millionths, like the width\n"
    "    width INTEGER NOT NULL,\n"
    "    reserved INTEGER NOT NULL,\n"
    "    cut INTEGER NOT NULL,\n"
    "    UNIQUE (cutlist, piece, length, width)\n"
    ") STRICT;\n"

    "CREATE TABLE reservations (        -- of the plans that have had no ack\n"
    "    station TEXT NOT NULL,\n"
    "    seq INTEGER NOT NULL,\n"
    "    progress INTEGER NOT NULL REFERENCES progress ON DELETE CASCADE,\n"
    "    count INTEGER NOT NULL,\n"
    "    is_limited INTEGER NOT NULL,   -- by a quantity, and so kept even if the plan is dropped\n"
    "    PRIMARY KEY (station, seq, progress)\n"
    ") STRICT, WITHOUT ROWID;\n"
    "CREATE INDEX reservations_by_progress ON reservations (progress);\n"

    "CREATE TRIGGER reserving_plan_dropped AFTER DELETE ON plans WHEN old.result IS NULL BEGIN\n"
    "    DELETE FROM reservations WHERE station = old.station AND seq = old.seq AND NOT is_limited;\n"
    "END;\n",

    "ALTER TABLE cutlists ADD COLUMN parsed BLOB; -- MessagePack: the list as it was read; content is then "
    "empty\n"
    "CREATE INDEX answered_plans ON plans (job) WHERE result IS NOT NULL;\n"

    "CREATE TABLE replans (             -- jobs that repeat one whose plan was rejected\n"
    "    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE\n"
    ") STRICT;\n"

    "CREATE TABLE base_lists (\n"
    "    number INTEGER PRIMARY KEY,\n"
    "    cutlist TEXT NOT NULL,\n"
    "    body BLOB NOT NULL             -- Zstandard: the pieces of the first plan that used it\n"
    ") STRICT;\n"
    "CREATE INDEX base_lists_by_cutlist ON base_lists (cutlist);\n"

    "CREATE TABLE plan_pieces (         -- for a plan whose body has nil for its pieces\n"
    "    job INTEGER PRIMARY KEY REFERENCES plans ON DELETE CASCADE,\n"
    "    base INTEGER NOT NULL REFERENCES base_lists,\n"
    "    body BLOB NOT NULL             -- Zstandard, with the base list as the prefix\n"
    ") STRICT;\n"
    "CREATE INDEX plan_pieces_by_base ON plan_pieces (base);\n"

    "CREATE TRIGGER plan_pieces_dropped AFTER DELETE ON plan_pieces BEGIN\n"
    "    DELETE FROM base_lists WHERE number = old.base\n"
    "        AND NOT EXISTS (SELECT 1 FROM plan_pieces WHERE base = old.base);\n"
    "END;\n"

    "ALTER TABLE stations ADD COLUMN rejected INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE stations ADD COLUMN rejected_in_a_row INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE stations ADD COLUMN skipped INTEGER NOT NULL DEFAULT 0; -- no ack, below last_acknowledged\n"
    "UPDATE stations SET\n"
    "    rejected = (SELECT count(*) FROM plans WHERE station = name AND result = 'rejected'),\n"
    "    skipped = (SELECT count(*) FROM plans\n"
    "               WHERE station = name AND result IS NULL AND seq < last_acknowledged);\n"

    "DROP TRIGGER plan_acknowledged;\n"
    "CREATE TRIGGER plan_acknowledged AFTER UPDATE OF result ON plans WHEN old.result IS NULL BEGIN\n"
    "    UPDATE stations SET unacknowledged = unacknowledged - 1,\n"
    "        rejected = rejected + (new.result = 'rejected'),\n"
    "        skipped = skipped - (old.seq < last_acknowledged) + (SELECT count(*) FROM plans\n"
    "            WHERE station = name AND result IS NULL AND seq > last_acknowledged AND seq < old.seq),\n"
    "        last_acknowledged = max(last_acknowledged, old.seq) WHERE name = old.station;\n"
    "END;\n"
    "CREATE TRIGGER skipped_plan_dropped AFTER DELETE ON plans WHEN old.result IS NULL BEGIN\n"
    "    UPDATE stations SET skipped = skipped - 1 WHERE name = old.station AND old.seq < "
    "last_acknowledged;\n"
    "END;\n",

    "CREATE TABLE old_progress AS SELECT * FROM progress;\n"
    "CREATE TABLE old_reservations AS SELECT * FROM reservations;\n"
    "DELETE FROM reservations;\n"
    "DROP TABLE progress;\n"
    "CREATE TABLE progress (\n"
    "    number INTEGER PRIMARY KEY,\n"
    "    cutlist TEXT NOT NULL,\n"
    "    piece TEXT NOT NULL,\n"
    "    length INTEGER NOT NULL,       -- in millionths, like the width and the thickness\n"
    "    width INTEGER NOT NULL,\n"
    "    material TEXT NOT NULL,        -- case folded, or empty\n"
    "    thickness INTEGER NOT NULL,    -- or 0; -1 until an older format's list is read again\n"
    "    reserved INTEGER NOT NULL DEFAULT 0,\n"
    "    cut INTEGER NOT NULL DEFAULT 0,\n"
    "    remade INTEGER NOT NULL DEFAULT 0,\n"
    "    UNIQUE (cutlist, piece, length, width, material, thickness)\n"
    ") STRICT;\n"
    "INSERT INTO progress\n"
    "    SELECT number, cutlist, piece, length, width, '', -1, reserved, cut, 0 FROM old_progress;\n"
    "INSERT INTO reservations SELECT * FROM old_reservations;\n"
    "DROP TABLE old_progress;\n"
    "DROP TABLE old_reservations;\n"

    "CREATE TABLE precedence (          -- outlasts the list, like its progress\n"
    "    cutlist TEXT PRIMARY KEY,\n"
    "    priority INTEGER NOT NULL DEFAULT 0,\n"
    "    since_ns INTEGER NOT NULL      -- Unix time, when its file first came\n"
    ") STRICT, WITHOUT ROWID;\n"
    "INSERT INTO precedence (cutlist, since_ns) SELECT name, rowid FROM cutlists;\n"

    "CREATE TABLE remakes (\n"
    "    number INTEGER PRIMARY KEY,\n"
    "    cutlist TEXT NOT NULL,\n"
    "    piece TEXT NOT NULL,           -- its id\n"
    "    material TEXT,                 -- as the list has it\n"
    "    thickness INTEGER NOT NULL,\n"
    "    count INTEGER NOT NULL,        -- of pieces\n"
    "    asked_ms INTEGER NOT NULL,\n"
    "    request_id TEXT UNIQUE\n"
    ") STRICT;\n"

    "ALTER TABLE unplanned ADD COLUMN cutlists TEXT; -- between slashes, if several were open to it\n"
    "ALTER TABLE unplanned ADD COLUMN max_open INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE unplanned ADD COLUMN material TEXT; -- with the station's defaults applied\n"
    "ALTER TABLE unplanned ADD COLUMN thickness INTEGER NOT NULL DEFAULT 0;\n",

    "CREATE TABLE sums (                -- for reports; see daemon/journal/sums/\n"
    "    span INTEGER NOT NULL,         -- in seconds: 900, or for the last day also 1\n"
    "    kind INTEGER NOT NULL,         -- 0 for a station, 1 for a material, 2 for an order\n"
    "    start INTEGER NOT NULL,        -- Unix time in seconds\n"
    "    name TEXT NOT NULL,            -- or empty; a material's is case folded\n"
    "    thickness INTEGER NOT NULL,    -- of a material, or 0\n"
    "    spelling TEXT NOT NULL,        -- of a material as it was written, or empty\n"
    "    figures BLOB NOT NULL,         -- MessagePack\n"
    "    PRIMARY KEY (span, kind, start, name, thickness)\n"
    ") STRICT, WITHOUT ROWID;\n"

    "CREATE TABLE sums_size (           -- one row, which keeps them out of the journal's limit\n"
    "    pages INTEGER NOT NULL\n"
    ") STRICT;\n"
    "INSERT INTO sums_size VALUES (0);\n"

    "CREATE TABLE tallies (             -- what each plan that has had no ack added to the sums\n"
    "    station TEXT NOT NULL,\n"
    "    seq INTEGER NOT NULL,\n"
    "    second INTEGER NOT NULL,\n"
    "    body BLOB NOT NULL,            -- MessagePack\n"
    "    PRIMARY KEY (station, seq)\n"
    ") STRICT, WITHOUT ROWID;\n",

    "ALTER TABLE replans ADD COLUMN attempt INTEGER NOT NULL DEFAULT 1; -- as its plan says\n"

    "CREATE TABLE replaced (            -- jobs whose id a replan has taken over\n"
    "    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,\n"
    "    id TEXT NOT NULL\n"
    ") STRICT;\n"
    "CREATE INDEX replaced_by_id ON replaced (id);\n"

    "CREATE TABLE plan_rows (           -- where a plan's pieces count, before its ack and after\n"
    "    job INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,\n"
    "    progress INTEGER NOT NULL REFERENCES progress ON DELETE CASCADE,\n"
    "    id TEXT NOT NULL,              -- of those pieces\n"
    "    PRIMARY KEY (job, progress)\n"
    ") STRICT, WITHOUT ROWID;\n"
    "CREATE INDEX plan_rows_by_progress ON plan_rows (progress);\n"
    "INSERT INTO plan_rows SELECT job, number, piece\n"
    "    FROM reservations JOIN plans USING (station, seq) JOIN progress ON number = reservations.progress;\n"

    "CREATE TABLE spoilt (\n"
    "    job INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,\n"
    "    placement INTEGER NOT NULL,    -- from 0\n"
    "    is_made_again INTEGER NOT NULL,\n"
    "    PRIMARY KEY (job, placement)\n"
    ") STRICT, WITHOUT ROWID;\n",

    "CREATE TABLE old_progress AS SELECT * FROM progress;\n"
    "CREATE TABLE old_reservations AS SELECT * FROM reservations;\n"
    "CREATE TABLE old_plan_rows AS SELECT * FROM plan_rows;\n"
    "DELETE FROM reservations;\n"
    "DELETE FROM plan_rows;\n"
    "DROP TABLE progress;\n"
    "CREATE TABLE progress (            -- each row of a cut list, and the former ones that had begun\n"
    "    number INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "    cutlist TEXT NOT NULL,\n"
    "    place INTEGER,                 -- in the latest list, from 0\n"
    "    piece TEXT NOT NULL,           -- from here to doubts, as in core/order/identity.h\n"
    "    length INTEGER NOT NULL,\n"
    "    width INTEGER NOT NULL,\n"
    "    material TEXT NOT NULL,\n"
    "    thickness INTEGER NOT NULL,\n"
    "    cells BLOB,\n"
    "    doubts INTEGER NOT NULL DEFAULT 0,\n"
    "    reserved INTEGER NOT NULL DEFAULT 0,\n"
    "    cut INTEGER NOT NULL DEFAULT 0,\n"
    "    remade INTEGER NOT NULL DEFAULT 0\n"
    ") STRICT;\n"
    "CREATE INDEX progress_by_cutlist ON progress (cutlist);\n"
    "INSERT INTO progress (number, cutlist, piece, length, width, material, thickness, reserved, cut, "
    "remade)\n"
    "    SELECT * FROM old_progress;\n"
    "INSERT INTO reservations SELECT * FROM old_reservations;\n"
    "INSERT INTO plan_rows SELECT * FROM old_plan_rows;\n"
    "DROP TABLE old_progress;\n"
    "DROP TABLE old_reservations;\n"
    "DROP TABLE old_plan_rows;\n"

    "ALTER TABLE cutlists ADD COLUMN digest BLOB; -- of the files that it was read from\n"
    "ALTER TABLE remakes ADD COLUMN progress INTEGER;\n"
    "ALTER TABLE remakes ADD COLUMN taken_back INTEGER NOT NULL DEFAULT 0;\n"

    "ALTER TABLE precedence RENAME TO orders;\n"
    "ALTER TABLE orders ADD COLUMN side_file BLOB;\n"
    "ALTER TABLE orders ADD COLUMN unknown_headings BLOB; -- each ends in a NUL\n"
    "ALTER TABLE orders ADD COLUMN request_id TEXT;       -- that last began it afresh\n"
    "ALTER TABLE orders ADD COLUMN version INTEGER NOT NULL DEFAULT 0; -- counts the changes to all orders\n"
    "ALTER TABLE orders ADD COLUMN change TEXT;           -- the last\n"
    "ALTER TABLE orders ADD COLUMN changed_by TEXT;\n"
    "ALTER TABLE orders ADD COLUMN changed_ms INTEGER;\n"
    "CREATE INDEX orders_by_version ON orders (version);\n",
};

int64_t sl_schema_version(sl_store_t *store)
{
    const int64_t version = sl_store_number(store, "PRAGMA user_version", NULL);
    const bool is_ours =
        sl_store_number(store, "PRAGMA application_id", NULL) == APPLICATION_ID && version > 0;
    if (!is_ours && (version != 0 || sl_store_number(store, "SELECT count(*) FROM sqlite_schema", NULL) > 0))
        sl_store_fail(store, SQLITE_NOTADB, "not a Sawline journal");
    return is_ours ? version : 0;
}

void sl_schema_migrate(sl_store_t *store, int64_t version)
{
    char stamp[80];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID,
             SL_FORMAT_VERSION);
    sl_store_begin(store);
    while (version < SL_FORMAT_VERSION)
        sl_store_script(store, migrations[version++]);
    sl_store_script(store, stamp);
}

void sl_schema_write_probe(sl_store_t *store, int64_t bytes)
{
    sl_store_change(store, "REPLACE INTO probe VALUES (1, randomblob(?))", SL_VALUES(SL_INT(bytes)));
}
