"""The REST API, version 2, of the German waterways' gauge service."""

import json
import logging
import time
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Annotated, Any

import pydantic
import requests
from pydantic import AwareDatetime, BaseModel, Field

from rivers.gauges.models import Gauge

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 20
DEADLINE_SECONDS = 60
MAX_BYTES = 10_000_000
CLOCK_ALLOWANCE = timedelta(minutes=15)

# "m+NN" is left out: a height above the sea is not what a gauge board shows.
TO_CM = {"cm": 1, "m": 100, "m+PNP": 100}
TO_M3_S = {"m³/s": 1, "m3/s": 1, "l/s": 0.001}

Figure = Annotated[float, Field(gt=-99_999, lt=99_999)]
Name = Annotated[str, Field(pattern=r"^[^\x00-\x1f]+$")]


class Unavailable(Exception):
    """The service gave no list of stations. Its text says why."""


class _Measurement(BaseModel):
    timestamp: AwareDatetime
    value: Figure


class _Series(BaseModel):
    shortname: str = ""
    unit: str = ""
    current: Any = Field(None, alias="currentMeasurement")


class _Water(BaseModel):
    shortname: Name = Field(max_length=40)


class _Station(BaseModel):
    uuid: Name = Field(max_length=64)
    longname: Name = Field(max_length=255)
    km: Figure
    water: _Water
    timeseries: list[_Series] = []


def fetch(base_url: str, waters: Iterable[str], *, now: datetime) -> list[Gauge]:
    query = {
        "waters": ",".join(waters),
        "timeseries": "W,Q",
        "includeTimeseries": "true",
        "includeCurrentMeasurement": "true",
        "prettyprint": "false",
    }
    try:
        listed = json.loads(_download(f"{base_url}/stations.json", query))
    except requests.HTTPError as error:
        raise Unavailable(f"it answered with status {error.response.status_code}") from None
    except requests.RequestException as error:
        raise Unavailable(f"it could not be reached ({type(error).__name__})") from None
    except (ValueError, RecursionError):
        raise Unavailable("its answer is not JSON") from None
    gauges = read_stations(listed, now=now) if isinstance(listed, list) else []
    if not gauges:
        raise Unavailable("its answer lists no station")
    return gauges


def read_stations(listed: list[Any], *, now: datetime) -> list[Gauge]:
    """Unsaved gauges. A station or a value that makes no sense costs only itself."""
    gauges = {}
    for entry in listed:
        try:
            station = _Station.model_validate(entry)
        except pydantic.ValidationError as error:
            logger.debug("A station of PEGELONLINE is left out: %s", error)
            continue
        gauge = gauges[station.uuid] = Gauge(
            uuid=station.uuid,
            water=station.water.shortname.upper()[:40],
            name=station.longname.title() if station.longname.isupper() else station.longname,
            km=station.km,
            fetched_at=now,
        )
        if level := _latest(station, "W", TO_CM, now):
            gauge.level, gauge.level_at = level
        if (discharge := _latest(station, "Q", TO_M3_S, now)) and discharge[0] > 0:
            gauge.discharge, gauge.discharge_at = discharge
    return list(gauges.values())


def _latest(
    station: _Station, name: str, factors: Mapping[str, float], now: datetime
) -> tuple[float, datetime] | None:
    for series in station.timeseries:
        if series.shortname == name and series.unit in factors:
            try:
                current = _Measurement.model_validate(series.current)
            except pydantic.ValidationError:
                continue
            if current.timestamp <= now + CLOCK_ALLOWANCE:
                return round(current.value * factors[series.unit], 3), current.timestamp
    return None


def _download(url: str, query: dict[str, str]) -> bytes:
    deadline = time.monotonic() + DEADLINE_SECONDS
    content = bytearray()
    with requests.get(url, params=query, timeout=TIMEOUT_SECONDS, stream=True) as response:
        response.raise_for_status()
        for chunk in response.iter_content(8192):
            content += chunk
            if len(content) > MAX_BYTES or time.monotonic() > deadline:
                raise Unavailable("its answer does not end")
    return bytes(content)
