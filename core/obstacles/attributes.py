"""A feature's size, height, voltage and the like, from fields as people name and fill them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

from ..files.layer import SHAPEFILE_LETTERS, plain
from ..files.numbers import parse_number
from .kinds import WATERS, WIRES, ZONES

Value: TypeAlias = float | str | bool
_METRES = {"": 1.0, "m": 1.0, "mt": 1.0, "mts": 1.0, "msnm": 1.0, "metros": 1.0, "cm": 0.01, "ft": 0.3048, "'": 0.3048}
_WITH_UNIT = re.compile(r"\$?(.*?)([a-z']*)\.?", re.DOTALL)
_YES = ("yes", "si", "s", "y", "true", "t", "1", "x", "verdadero")
_NO = ("no", "n", "false", "f", "0", "falso")
_BLANK = ("", "-", "na", "n/a", "nd", "n/d", "null", "none", "unknown", "sin dato", "desconocido")


def _quantity(text: str, decimal: str = "", largest: float = math.inf) -> tuple[float, str]:
    """A number and its unit. Raises ValueError, as every reader here does."""
    number, unit = _WITH_UNIT.fullmatch(text[:60].lower().strip()).groups()  # type: ignore[union-attr]
    return parse_number(number, decimal, largest), unit


def _whole(text: str) -> tuple[float, str]:
    """Nobody gives money or volts to three decimals, so in 13.200 the mark is of thousands."""
    return _quantity(text, decimal="," if "." in text else ".")


def _length(low: float, high: float, text: str) -> float | None:
    number, unit = _quantity(text, largest=high)
    if number == 0 and low == 0:  # shapefiles hold blanks as zeros
        return None
    if unit not in _METRES or not low <= number * _METRES[unit] <= high:
        raise ValueError(text)
    return number * _METRES[unit]


def _cost(text: str) -> float:
    number = _whole(text)[0]
    if not 0 <= number <= 1e12:
        raise ValueError(text)
    return number


def voltage(usual_unit: str, text: str) -> float | None:
    """The highest of one or more voltages, in kV. With no unit anywhere, 220 could be either and is refused."""
    found = []
    in_volts = usual_unit == "v" or re.search(r"(?i)\d\s*v\W*$", text)
    parts = [_whole(part) if in_volts else _quantity(part, largest=0) for part in re.split("[;/]", text)]
    for number, own_unit in parts:
        unit = own_unit or parts[-1][1] or usual_unit or ("v" if number >= 1000 else "kv" if number < 100 else "")
        if unit not in ("v", "kv") or not 0 <= number <= (1200 if unit == "kv" else 1.2e6):
            raise ValueError(text)
        found.append(number / 1000 if unit == "v" else number)
    return max(found) or None


def _flag(text: str) -> bool | None:
    if plain(text) not in _YES + _NO:
        raise ValueError(text)
    return plain(text) in _YES or None


def _tag(text: str) -> bool | None:
    """A tag such as bridge=viaduct, which is so unless it says no."""
    return plain(text) not in _NO or None


def _order(text: str) -> float | None:
    words = set(plain(text).split())
    names = ("1 i primer primero primera primaria first", "2 ii segundo segunda secundaria second")
    for order, listed in enumerate((*names, "3 iii tercer tercero tercera terciaria third"), 1):
        if words & set(listed.split()):
            return float(order)
    if words != {"0"}:
        raise ValueError(text)
    return None


def _way(text: str) -> str:
    word = plain(text).removeprefix("por ")
    if word not in ("over", "encima", "under", "debajo"):
        raise ValueError(text)
    return "over" if word in ("over", "encima") else "under"


_WAYS = ("road", "path", "railway")
_SOLID = (*_WAYS, *WATERS, *WIRES, "building", "sports_field")
_PLANTS = ("tree", "forest")
_Field: TypeAlias = tuple[str, tuple[str, ...], str, Callable[[str], Value | None]]
# The attribute, the classes that use it, the names of its field and the reader. The first field filled is taken.
FIELDS: tuple[_Field, ...] = (
    ("width_m", (*_SOLID, *ZONES), "width_m width ancho_m ancho est_width", partial(_length, 0, 2000)),
    ("width_m", _PLANTS, "width_m ancho_m crown_m copa_m copa diameter_crown", partial(_length, 0, 60)),
    ("lanes", ("road",), "lanes carriles", partial(_length, 0, 20)),
    (
        "height_m",
        (*_WAYS, *WIRES, *_PLANTS, "building", "street_light"),
        "height_m height altura_m altura alto",
        partial(_length, 0, 500),
    ),
    (
        "elevation_m",
        (*_WAYS, *WIRES, "street_light"),
        # Never a plain "elevation" or "cota": in a survey that is the ground.
        "wire_elevation_m wire_eleva deck_elevation_m deck_eleva cota_cable cota_rasante cota_rasan",
        partial(_length, -500, 9000),
    ),
    (
        "flood_level_m",
        WATERS,
        "flood_level_m flood_level flood_leve flood_m cota_inundacion cota_inund cota_de_inundacion",
        partial(_length, -500, 9000),
    ),
    ("voltage_kv", ("power_line",), "voltage_kv tension_kv voltaje_kv kv", partial(voltage, "kv")),
    ("voltage_kv", ("power_line",), "voltage_v tension_v voltaje_v", partial(voltage, "v")),
    ("voltage_kv", ("power_line",), "voltage tension voltaje", partial(voltage, "")),
    ("pass", WIRES, "pass paso", _way),
    ("clearance_m", _SOLID, "clearance_m clearance clearance_ galibo_m galibo", partial(_length, 0, 200)),
    ("setback_m", (*_SOLID, "no_go", "no_support"), "setback_m setback retiro_m retiro", partial(_length, 0, 500)),
    ("order", ("road",), "road_order orden_via orden", _order),
    ("bridge", _WAYS, "bridge puente", _tag),
    ("electrified", ("railway",), "electrified electrifie electrificado electrificada", _tag),
    ("navigable", ("water",), "navigable navegable", _flag),
    ("navigable", ("water",), "boat motorboat ship", _tag),
    ("cost", ("extra_cost",), "cost extra_cost costo sobrecosto", _cost),
    ("owner", ("parcel",), "owner propietario propietari propietaria dueno titular", str),
)

_FILLER = "de del la of en in total"
_OF_WAYS = "via vial calzada carretera calle camino corona banca sendero road roadway carriageway street path"
_OF_WIRES = "linea red cable conductor cruce circuito line wire crossing"
_METRIC = "m mt mts metros meters metres"
_SIZES = f"{_METRIC} max maximo maxima medio media prom promedio aprox mean avg est"
_WIDTH, _HEIGHT = "anchura ancho width", "altura alto height alt"
# Longer names, such as ancho_via: the attribute, the classes, the words for the quantity and those that may go with it.
_QUALIFIED: tuple[tuple[str, tuple[str, ...], str, str], ...] = (
    ("width_m", _WAYS, _WIDTH, f"{_SIZES} {_OF_WAYS}"),
    ("width_m", WATERS, _WIDTH, f"{_SIZES} rio cauce quebrada canal agua lecho river stream channel water"),
    ("width_m", WIRES, _WIDTH, f"{_SIZES} {_OF_WIRES}"),
    ("width_m", ("building", "sports_field", *ZONES), _WIDTH, f"{_SIZES} casa edificio cancha zona building zone"),
    ("width_m", _PLANTS, "copa crown", f"{_SIZES} {_WIDTH} diametro diam diameter"),
    ("lanes", ("road",), "carriles lanes", "numero num nro no n number cantidad via"),
    ("height_m", _WAYS, _HEIGHT, f"{_METRIC} {_OF_WAYS} puente terraplen bridge deck"),
    # Neither a wire's greatest height nor its least serves both to pass over it and under it.
    ("height_m", WIRES, _HEIGHT, f"{_METRIC} {_OF_WIRES}"),
    ("height_m", _PLANTS, _HEIGHT, f"{_SIZES} arbol dosel bosque vegetacion tree canopy"),
    ("height_m", ("street_light",), _HEIGHT, f"{_SIZES} poste luminaria pole lamp light"),
    # Not nivel_tension, which in Colombia runs from 1 to 4.
    ("voltage_kv", ("power_line",), "tension voltaje voltage volt kv", f"{_OF_WIRES} kv v nominal nom operacion rated"),
    ("order", ("road",), "orden", "via vial carretera ley 1228"),
    ("setback_m", (*_SOLID, "no_go", "no_support"), "retiro setback", f"{_METRIC} faja franja distancia min minimo"),
    ("clearance_m", _SOLID, "galibo clearance", f"{_METRIC} min minimo vertical"),
)
# What each of those attributes is, and the name under which it is always read.
PLAIN_NAMES = {
    "width_m": ("whole width in metres, name it width_m", "el ancho total en metros, llámelo ancho_m"),
    "lanes": ("number of lanes, name it lanes", "el número de carriles, llámelo carriles"),
    "height_m": (
        "height above the ground in metres, name it height_m",
        "la altura sobre el suelo en metros, llámelo altura_m",
    ),
    "voltage_kv": ("voltage in kV, name it voltage_kv", "la tensión en kV, llámelo tension_kv"),
    "order": ("order under Ley 1228, name it road_order", "el orden según la Ley 1228, llámelo orden"),
    "setback_m": ("set-back in metres, name it setback_m", "el retiro en metros, llámelo retiro_m"),
    "clearance_m": ("clearance in metres, name it clearance_m", "el gálibo en metros, llámelo galibo_m"),
}


def qualified_fields(
    names: Iterable[str],
) -> Iterator[tuple[str, tuple[str, ...], str, Callable[[str], Value | None] | None]]:
    """Fields that name a quantity among other words, each as (attribute, classes, field, reader).

    There is no reader if the other words may change the meaning, as in ancho_carril.
    """
    for name in names:
        words = plain(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)).split()
        for key, users, stems, others in _QUALIFIED:
            allowed = f"{_FILLER} {others}".split()
            cut = {word[:end] for word in allowed for end in range(1, len(word))}
            other, stem = f"(?:{'|'.join(allowed)})*", f"(?:{'|'.join(stems.split())})"
            ending = f"(?:{'|'.join(cut)})?" if len(name) == SHAPEFILE_LETTERS else ""
            if re.fullmatch(other + stem + other + ending, "".join(words)[:60]):
                read = next(each[3] for each in FIELDS if each[0] == key and users[0] in each[1])
                if key == "voltage_kv":
                    read = partial(voltage, "kv" if "kv" in "".join(words) else "v" if words[-1] == "v" else "")
                yield key, users, name, read
            elif set(words) & set(stems.split()):
                yield key, users, name, None


def is_blank(text: str) -> bool:
    return text.lower() in _BLANK
