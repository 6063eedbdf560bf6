"""Saved views of the MLflow UI. Its own first view shows no parameter and no metric.

The UI keeps a view in a tag of the experiment, and lists those it finds under "Views".
"""

import json

FIRST_VIEW = "slaprp_by_instance"
CLAIM_COLUMN = "tags.`claim`"
# The columns, with their widths in pixels. The run's name is always shown before them.
COLUMNS = {
    "params.`instance`": 220,
    "tags.`status`": 95,
    CLAIM_COLUMN: 95,
    "metrics.`objective`": 95,
    "metrics.`gap`": 80,
    "metrics.`seconds`": 95,
    "metrics.`bound`": 85,
    "metrics.`nodes`": 85,
    "tags.`method`": 150,
    "params.`policy`": 100,
}


def tags() -> dict[str, str]:
    return {
        **_view(FIRST_VIEW, "Methods by instance", {"mode": "param", "groupByData": "policy"}),
        **_view("slaprp_by_method", "Means by method", {"mode": "tag", "groupByData": "method"}),
    }


def page(experiment_id: str) -> str:
    """The part of the first view's URL that follows the server's address."""
    query = f"workflowType=machine_learning&viewStateShareKey={FIRST_VIEW}"
    return f"#/experiments/{experiment_id}/runs?{query}"


def _view(key: str, name: str, group: dict[str, str]) -> dict[str, str]:
    state = {
        "selectedColumns": list(COLUMNS),
        "columnOrder": list(COLUMNS),
        "columnWidths": COLUMNS,
        "orderByKey": "params.`instance`",
        "orderByAsc": True,
        "groupBy": {"aggregateFunction": "average", "groupByKeys": [group]},
    }
    view = {"name": name, "createdAt": 0, "state": json.dumps(state)}
    return {f"mlflow.sharedViewState.{key}": json.dumps(view)}
