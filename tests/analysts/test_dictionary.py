import re

from analysis_py.warehouse.dictionary import data_dictionary


def test_the_dictionary_says_what_the_warehouses_comments_say(warehouse):
    in_dictionary = {
        (section.partition("\n")[0], column, meaning.replace("\\", ""))
        for section in data_dictionary().split("\n### ")[1:]
        for column, meaning in re.findall(r"^\| `(\w+)` \| (.*) \|$", section, re.MULTILINE)
    }
    comments = warehouse.sql("""
        select table_name, column_name, comment from duckdb_columns()
        where database_name = current_database() and schema_name = 'main'
    """).fetchall()
    assert in_dictionary == {
        (table, column, " ".join((comment or "").split())) for table, column, comment in comments
    }
