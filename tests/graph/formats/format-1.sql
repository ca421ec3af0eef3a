-- A knowledge base of format 1, without its caches. Never edit it: add a file for each new format.
PRAGMA application_id = 1381321797;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE contents (hash TEXT PRIMARY KEY, data BLOB NOT NULL);
INSERT INTO "contents" VALUES('80d4f1f1cbdffa1d948e57513d1c9fcfac90683b6d54bb51d2c3807bf9bfb587',X'785E0B2ACD495530D533D453F02F4A492D2AE6E272CC53C8073115F21273538B1512150A8A329353F5B80016490D29');
CREATE TABLE corrections (name TEXT PRIMARY KEY, toml TEXT NOT NULL);
INSERT INTO "corrections" VALUES('corrections.toml','[[renumbering]]
from = "EXAMPLE 5.1"
to = "EXAMPLE 5.2"
on = 2020-01-01
reason = "A specimen."
');
CREATE TABLE files (id INTEGER PRIMARY KEY, hash TEXT NOT NULL, hints TEXT NOT NULL, name TEXT NOT NULL,
        extractor TEXT, UNIQUE (hash, hints));
INSERT INTO "files" VALUES(1,'80d4f1f1cbdffa1d948e57513d1c9fcfac90683b6d54bb51d2c3807bf9bfb587','{"as_of":"2019-01-01","name":"rules.txt","rulebook":"EXAMPLE"}','rules.txt','1');
CREATE TABLE paths (path TEXT PRIMARY KEY, file INTEGER NOT NULL);
INSERT INTO "paths" VALUES('/filings/rules.txt',1);
CREATE TABLE removed (file INTEGER NOT NULL, document TEXT NOT NULL, PRIMARY KEY (file, document));
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "settings" VALUES('cache-shape','1-00000000');
CREATE INDEX paths_by_file ON paths (file);
CREATE INDEX files_by_extractor ON files (extractor);
COMMIT;
