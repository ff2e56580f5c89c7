"""A sweep's answer as JSON data."""

from cutapp.order.lengths import as_number
from cutapp.render.data import FORMAT, Data, cost_number, warnings_data
from cutapp.render.sweep.answer import answers
from cutapp.render.sweep.table import Table
from cutapp.solver.sweep import Point, Sweep


def sweep_data(sweep: Sweep) -> Data:
    return {
        "format": FORMAT,
        "unit": sweep.order.unit,
        **warnings_data(sweep.order.warnings),
        "groups": [_group_data(answer) for answer in answers(sweep)],
    }


def _group_data(table: Table) -> Data:
    best = {line.point for line in table.lines if line.best}
    data: Data = {
        "profile": table.group.profile,
        "color": table.group.color,
        "points": [_point_data(table, point) | {"best": point in best} for point in table.points],
    }
    if table.kind == "lots":
        data["splits"] = [
            _point_data(table, line.point) | {"lots": list(line.lots)} for line in table.lines
        ]
    return data


def _point_data(table: Table, point: Point) -> Data:
    unit = table.sweep.order.unit
    waste = None
    cost = None
    if point.complete:
        waste = float(round(100 * point.waste, 4))
        cost = float(point.cost) if table.priced else cost_number(table.group, point.cost, unit)
    return {
        "value": as_number(point.value, unit) if table.kind == "lengths" else point.value,
        "bars": point.bars,
        "waste_percent": waste,
        "cost": cost,
        "proven": point.proven,
    }
