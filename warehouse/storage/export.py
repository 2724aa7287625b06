"""`runs.parquet`: the view `runs` as one file, for programs that know nothing of pdsbench."""

from pathlib import Path

from warehouse.query.database import open_database
from warehouse.query.selection import Selection
from warehouse.storage import schema
from warehouse.storage.files import checksum, draft, publish
from warehouse.storage.layout import EXPORT, read_manifest

GROUP_ROWS = 8192


def write_export(folder: Path) -> None:
    with open_database([folder], Selection()) as database, draft(folder) as path:
        # The launcher may share a small head node, and each thread holds its own rows.
        database.connection.execute("SET threads = 1")
        rows = database.connection.sql("FROM runs").to_arrow_reader(GROUP_ROWS)
        columns = rows.schema.with_metadata(schema.RECORDS.metadata)
        with path.open("wb") as sink, schema.parquet_writer(sink, columns) as writer:
            for batch in rows:
                writer.write_batch(batch)
        manifest = read_manifest(folder)
        with path.open("rb") as file:
            manifest.export_checksum = checksum(file)
        manifest.write(folder)
        publish(path, folder / EXPORT)
