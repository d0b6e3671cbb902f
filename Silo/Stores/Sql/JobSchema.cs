namespace SatCluster.Silo.Stores.Sql;

/// <summary>
/// The job store's tables. Once released a step never changes: add another.
/// </summary>
/// <remarks>
/// Times are milliseconds since 1970. Names are UTF-8 bytes, because a user's text may hold NUL. A job's lane is null
/// unless it is queued. No index has the jobs' sequence alone, so no planner can prefer it to a selective one.
/// Two indexes also carry what a survey reads. For a tiny job that changes with the status, at no further write.
/// </remarks>
internal static class JobSchema
{
    /// <summary>What a part's checksum covers before its bytes.</summary>
    public const string PartName = "job || ' ' || kind || ' ' || series || ' ' || place || ' '";

    public static string[] Steps(Dialect sql) =>
        [Jobs(sql), ChecksumsAndAnswers(sql), PeopleAndKeptWork(sql), Blobs(sql)];

    /// <summary>
    /// A row with a blob has no bytes. A loose blob is one that is being written, or is to be deleted.
    /// </summary>
    private static string Blobs(Dialect sql) => $"""
        ALTER TABLE parts ADD blob {sql.Key};
        ALTER TABLE parts ADD blob_size {sql.Integer};
        ALTER TABLE formula_chunks ADD blob {sql.Key};
        ALTER TABLE formula_chunks ADD blob_size {sql.Integer};
        CREATE INDEX parts_with_blobs ON parts (job) WHERE blob IS NOT NULL;
        CREATE INDEX chunks_with_blobs ON formula_chunks (hash) WHERE blob IS NOT NULL;
        CREATE TABLE loose_blobs (
            name {sql.Key} NOT NULL PRIMARY KEY,
            since {sql.Integer} NOT NULL
        ) {sql.TableOptions};
        {sql.ReserveTable}
        {sql.BlobTriggers("parts")};
        {sql.BlobTriggers("formula_chunks")}
        """;

    /// <summary>
    /// A job is untidy while it may have working data. Its origin is the first of the jobs that it runs again, and a
    /// batch's family the first batch. A formula is awaited between its upload and the submission of its job.
    /// </summary>
    private static string PeopleAndKeptWork(Dialect sql) => $"""
        CREATE TABLE users (
            name {sql.Key} NOT NULL PRIMARY KEY,
            role {sql.Integer} NOT NULL,
            token {sql.Key} NOT NULL UNIQUE,
            created {sql.Integer} NOT NULL
        ) {sql.TableOptions};
        CREATE TABLE sessions (
            secret {sql.Key} NOT NULL PRIMARY KEY,
            account {sql.Key} NOT NULL,
            expires {sql.Integer} NOT NULL
        ) {sql.TableOptions};
        CREATE TABLE deleted_jobs (
            id {sql.Key} NOT NULL PRIMARY KEY,
            epoch {sql.Integer} NOT NULL,
            deleted {sql.Integer} NOT NULL
        ) {sql.TableOptions};

        ALTER TABLE formulas ADD awaited {sql.Integer} NOT NULL DEFAULT 0;

        ALTER TABLE batches ADD account {sql.Key} NOT NULL DEFAULT 'admin';
        ALTER TABLE batches ADD status {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE batches ADD expected {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE batches ADD arriving_until {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE batches ADD predecessor {sql.Key};
        ALTER TABLE batches ADD family {sql.Key};
        CREATE INDEX batches_by_predecessor ON batches (predecessor, seq) WHERE predecessor IS NOT NULL;
        CREATE INDEX batches_by_family ON batches (family) WHERE family IS NOT NULL;

        DROP INDEX jobs_by_lane;
        ALTER TABLE jobs DROP COLUMN lane;
        ALTER TABLE jobs ADD account {sql.Key} NOT NULL DEFAULT 'admin';
        ALTER TABLE jobs ADD precedence {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE jobs ADD pause_reason {sql.Key};
        ALTER TABLE jobs ADD allowance {sql.Real};
        ALTER TABLE jobs ADD allowed_from {sql.Real} NOT NULL DEFAULT 0;
        ALTER TABLE jobs ADD counts {sql.Key};
        ALTER TABLE jobs ADD stored_bytes {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE jobs ADD quota {sql.Integer};
        ALTER TABLE jobs ADD untidy {sql.Integer} NOT NULL DEFAULT 0;
        ALTER TABLE jobs ADD predecessor {sql.Key};
        ALTER TABLE jobs ADD origin {sql.Key};
        ALTER TABLE jobs ADD lane {sql.Key} GENERATED ALWAYS AS (
            CASE WHEN status = 0 THEN CAST(priority AS TEXT) || ' ' || CAST(precedence AS TEXT) || ' '
                || coalesce(batch, account || CASE WHEN ticks = 0 THEN ' new' ELSE ' ' END) END) {sql.Generated};
        CREATE INDEX jobs_by_lane ON jobs (lane, seq) WHERE lane IS NOT NULL;
        CREATE INDEX jobs_by_origin ON jobs (origin, seq) WHERE origin IS NOT NULL;
        CREATE INDEX jobs_to_tidy ON jobs (untidy) WHERE untidy = 1 AND status + 0 IN (2, 3, 5, 6);
        UPDATE jobs SET precedence = priority WHERE priority <> 0;
        UPDATE jobs SET untidy = 1, stored_bytes = (SELECT sum(length(bytes)) FROM parts WHERE job = jobs.id)
        WHERE id IN (SELECT job FROM parts)
        """;

    private static string ChecksumsAndAnswers(Dialect sql) => $"""
        ALTER TABLE parts ADD checksum {sql.Bytes};
        UPDATE parts SET checksum = {sql.PartChecksum};

        CREATE TABLE answers (
            id {sql.Key} NOT NULL PRIMARY KEY,
            job {sql.Key},
            bytes {sql.Bytes} NOT NULL,
            checksum {sql.Bytes} NOT NULL
        ) {sql.TableOptions};
        CREATE INDEX answers_by_job ON answers (job) WHERE job IS NOT NULL
        """;

    private static string Jobs(Dialect sql) =>
        $"""
        CREATE TABLE formulas (
            hash {sql.Key} NOT NULL PRIMARY KEY,
            used {sql.Integer} NOT NULL
        ) {sql.TableOptions};
        CREATE TABLE formula_chunks (
            hash {sql.Key} NOT NULL REFERENCES formulas (hash) ON DELETE CASCADE,
            place {sql.Integer} NOT NULL,
            bytes {sql.Bytes} NOT NULL,
            PRIMARY KEY (hash, place)
        ) {sql.TableOptions};
        CREATE TABLE batches (
            seq {sql.Counter} UNIQUE,
            id {sql.Key} NOT NULL UNIQUE,
            name {sql.Bytes} NOT NULL,
            created {sql.Integer} NOT NULL
        ) {sql.TableOptions};
        CREATE TABLE jobs (
            seq {sql.Counter},
            id {sql.Key} NOT NULL UNIQUE,
            name {sql.Bytes} NOT NULL,
            folded {sql.Bytes} NOT NULL,
            batch {sql.Key} REFERENCES batches (id),
            priority {sql.Integer} NOT NULL,
            formula {sql.Key} NOT NULL REFERENCES formulas (hash),
            chunks {sql.Integer} NOT NULL,
            variables {sql.Integer} NOT NULL,
            literals {sql.Integer} NOT NULL,
            request {sql.Bytes} NOT NULL,
            status {sql.Integer} NOT NULL DEFAULT 0,
            epoch {sql.Integer} NOT NULL DEFAULT 0,
            owner {sql.Key},
            strikes {sql.Integer} NOT NULL DEFAULT 0,
            seconds {sql.Real} NOT NULL DEFAULT 0,
            cubes {sql.Integer} NOT NULL DEFAULT 0,
            ticks {sql.Integer} NOT NULL DEFAULT 0,
            closed {sql.Real} NOT NULL DEFAULT 0,
            outcome {sql.Bytes},
            submitted {sql.Integer} NOT NULL,
            ended {sql.Integer},
            trace {sql.Key},
            lane {sql.Key} GENERATED ALWAYS AS (
                CASE WHEN status = 0 THEN CAST(priority AS TEXT) || ' ' || coalesce(batch, '') END) STORED
        ) {sql.TableOptions};
        CREATE INDEX jobs_by_status ON jobs (status, seq, {sql.SortTerms});
        CREATE INDEX jobs_by_batch ON jobs (batch, status, seq, ended, {sql.SortTerms}) WHERE batch IS NOT NULL;
        CREATE INDEX jobs_by_lane ON jobs (lane, seq) WHERE lane IS NOT NULL;
        CREATE INDEX jobs_by_end ON jobs (ended) WHERE ended IS NOT NULL;
        CREATE INDEX jobs_by_formula ON jobs (formula);
        CREATE TABLE parts (
            job {sql.Key} NOT NULL,
            kind {sql.Integer} NOT NULL,
            series {sql.Integer} NOT NULL,
            place {sql.Integer} NOT NULL,
            bytes {sql.Bytes} NOT NULL,
            PRIMARY KEY (job, kind, series, place)
        ) {sql.TableOptions};
        CREATE TABLE samples (
            series {sql.Integer} NOT NULL,
            place {sql.Integer} NOT NULL,
            bytes {sql.Bytes} NOT NULL,
            PRIMARY KEY (series, place)
        ) {sql.TableOptions}
        """;
}
