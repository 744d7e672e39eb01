"""Parquet tables of edges, through pyarrow: one file, or a folder of parts."""

from potentia._files.formats.parquet.folder import read_parquet_folder
from potentia._files.formats.parquet.reading import looks_like_parquet, read_parquet
from potentia._files.formats.parquet.writing import write_parquet

__all__ = ["looks_like_parquet", "read_parquet", "read_parquet_folder", "write_parquet"]
