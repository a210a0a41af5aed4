// Writes this folder's files, which hold the rows of tracks.csv in many types:
//   npm install @duckdb/node-api nodejs-polars@0.25.2 && node write.mjs
import { DuckDBInstance } from "@duckdb/node-api";
import pl from "nodejs-polars";

const db = await (await DuckDBInstance.create()).connect();
await db.run(`CREATE TABLE r AS SELECT (i // 150)::INT AS id, (i % 150) * 200 AS ms,
  CASE WHEN i % 50 <> 7 THEN (i * i % 997 - 500) / 8 END AS x, (i * 37 % 101 - 50) / 4 AS y FROM range(300) t(i)`);
const copy = (name, columns, options = "") => db.run(`COPY (SELECT ${columns} FROM r) TO '${name}' ${options && `(${options})`}`);
const at = "(TIMESTAMP '2024-02-29 23:59:50' + to_milliseconds(ms))";
const point = "'POINT(' || x || ' ' || y || ')'";

await copy("tracks.csv", "id, ms / 1000 AS t, x, y");
for (const codec of ["uncompressed", "gzip", "brotli", "zstd", "lz4_raw"]) {
  await copy(`duckdb-${codec}.parquet`, "id, ms / 1000 AS t, x, y", `COMPRESSION ${codec}`);
}
await copy("duckdb-delta.parquet", `id::VARCHAR AS id, ${at} AS t, x::DECIMAL(9,3) AS x, y::FLOAT AS y`,
  "PARQUET_VERSION V2, DICTIONARY_SIZE_LIMIT 0, COMPRESSION lz4_raw");
await copy("duckdb-decimals.parquet", "id::UBIGINT AS id, (ms / 1000)::DECIMAL(18,6) AS t, x::DECIMAL(9,3)::DECIMAL(38,20) AS x, y::DECIMAL(4,2) AS y");
await copy("duckdb-float32.parquet", "id::FLOAT AS id, (ms / 1000)::FLOAT AS t, x::FLOAT AS x, y::VARCHAR AS y, [x, y] AS list");
await copy("duckdb-nanoseconds.parquet", `id::UTINYINT AS id, ${at}::TIMESTAMP_NS AS t, x, y`);
await copy("duckdb-zoned.parquet", `(id = 1) AS id, ${at}::TIMESTAMPTZ AS t, x, y`);
await copy("duckdb-text-times.parquet", `('00000000-0000-0000-0000-00000000000' || id)::UUID AS id, ${at}::VARCHAR AS t, x, y`);
await copy("duckdb-time-of-day.parquet", `id, ${at}::TIME AS time, x, y`);
await copy("duckdb-date-and-time.parquet", `id, ${at}::DATE AS date, ${at}::TIME AS time, x, y`);
await copy("duckdb-interval.parquet", "id, to_milliseconds(ms) AS t, x, y");
await copy("duckdb-epoch.parquet", `id, epoch_ns(${at}) AS timestamp, x, y`);
await copy("geometry.parquet", `id, ms / 1000 AS t, (${point})::GEOMETRY AS geom`, "GEOPARQUET_VERSION NONE");
await copy("geoparquet.parquet", `id, ms / 1000 AS t, (${point})::GEOMETRY AS geom`, "GEOPARQUET_VERSION V1");

const rows = pl.readCSV("tracks.csv");
const ms = pl.col("t").mul(1000).round(0).cast(pl.Int64);
rows.withColumns(ms.cast(pl.Duration("ms")), pl.col("id").cast(pl.Utf8)).writeParquet("polars-duration.parquet", { compression: "lz4" });
rows.withColumns(ms.add(1.7e12).cast(pl.Datetime("ms"))).writeParquet("polars-datetime.parquet", { compression: "snappy" });
