from analysis_py.warehouse.catalogue import catalogue


def model(dbt, session):
    return catalogue()
