create schema if not exists history;

create or replace table history.builds (
    build_id integer,
    started_at_utc timestamp,
    seconds double,
    percid_version varchar,
    format_version integer,
    data_folder varchar
);
comment on table history.builds is 'One row per successful build of this warehouse.';
comment on column history.builds.build_id is 'Counts up from 1.';
comment on column history.builds.started_at_utc is 'When the build began, in UTC.';
comment on column history.builds.seconds is 'How long it took.';
comment on column history.builds.percid_version is 'The version of percid that ran.';
comment on column history.builds.format_version is 'The format of the warehouse it wrote.';
comment on column history.builds.data_folder is 'The data folder; null for none.';

create or replace table history.build_inputs (
    build_id integer,
    origin varchar,
    file varchar,
    sha256 varchar
);
comment on table history.build_inputs is 'The files that each build read.';
comment on column history.build_inputs.build_id is 'The build.';
comment on column history.build_inputs.origin is 'percid (shipped with it) or data.';
comment on column history.build_inputs.file is 'Its path within percid or the data folder.';
comment on column history.build_inputs.sha256 is 'The SHA-256 hash of its bytes.';

create or replace table history.build_timings (
    build_id integer,
    step varchar,
    seconds double,
    was_reused boolean default false
);
comment on table history.build_timings is 'The time each build spent on each table.';
comment on column history.build_timings.build_id is 'The build.';
comment on column history.build_timings.step is 'The dbt seed or model.';
comment on column history.build_timings.seconds is 'Wall-clock seconds; 0 if it was reused.';
comment on column history.build_timings.was_reused is 'Whether the build before had it ready.';

create or replace table history.advice (
    build_id integer,
    stock_id varchar,
    year integer,
    basis varchar,
    quantity varchar,
    value double,
    unit varchar
);
comment on table history.advice is 'The advice of every build, one number a row.';
comment on column history.advice.build_id is 'The build.';
comment on column history.advice.stock_id is 'The stock.';
comment on column history.advice.year is 'The year that the advice is for.';
comment on column history.advice.basis is 'published, update or refit.';
comment on column history.advice.quantity is 'Which number, such as rah_mean or tac_max.';
comment on column history.advice.value is 'The number.';
comment on column history.advice.unit is 'Its unit.';

create or replace table history.advice_changes (
    stock_id varchar,
    year integer,
    basis varchar,
    quantity varchar,
    previous double,
    latest double,
    unit varchar
);
comment on table history.advice_changes is 'Advice that differs between the last two builds.';
comment on column history.advice_changes.stock_id is 'The stock.';
comment on column history.advice_changes.year is 'The year that the advice is for.';
comment on column history.advice_changes.basis is 'published, update or refit.';
comment on column history.advice_changes.quantity is 'Which number changed.';
comment on column history.advice_changes.previous is 'The build before; null if it gave none.';
comment on column history.advice_changes.latest is 'The last build; null if it gave none.';
comment on column history.advice_changes.unit is 'The unit of both.';
