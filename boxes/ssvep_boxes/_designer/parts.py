"""The parts of a scenario. An identifier `(0xa, 0xb)` of OpenViBE's is kept as the one number a·2³² + b."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum


class Stream(IntEnum):
    """What a link carries."""

    SIGNAL = 0x5BA36127_195FEAE1
    STIMULATIONS = 0x6F752DD0_082A321E
    STREAMED_MATRIX = 0x544A003E_6DCBA5F6
    FEATURE_VECTOR = 0x17341935_152FF448
    EXPERIMENT_INFORMATION = 0x403488E7_565D70B6
    CHANNEL_LOCALISATION = 0x013DF452_A3A8879A
    CHANNEL_UNITS = 0x6AB26B81_0F8C02F3

    @property
    def python_name(self) -> str:
        """What the Python box calls it."""
        return self.name.title().replace("_", "")


class Kind(IntEnum):
    """What a setting holds, which picks its widget in Designer."""

    INTEGER = 0x007DEEF9_2F3E95C6
    FLOAT = 0x512A166F_5C3EF83F
    BOOLEAN = 0x2CDB2F0B_12F231EA
    STRING = 0x79A9EDEB_245D83FC
    FILE = 0x330306DD_74A95F98
    SCRIPT = 0xB0D0DB45_49CBC34A
    STIMULATION = 0x2C132D6E_44AB0D97


@dataclass(frozen=True)
class Port:
    """An input or an output."""

    name: str
    stream: Stream


@dataclass(frozen=True)
class Setting:
    """A setting and its value. `kind` is a `Kind`, or the identifier of one of OpenViBE's enumerations."""

    name: str
    kind: int
    value: str = ""


@dataclass(frozen=True)
class Prototype:
    """A box, ready to be placed. Designer marks one whose `checksum` is not its class's as needing an update."""

    name: str
    class_id: int
    checksum: int
    inputs: tuple[Port, ...] = ()
    outputs: tuple[Port, ...] = ()
    settings: tuple[Setting, ...] = ()
    attributes: Mapping[int, str] = field(default_factory=dict)

    def named(self, name: str) -> "Prototype":
        """The same box under another name."""
        return replace(self, name=name)

    def set(self, setting: Setting | str, value: str) -> "Prototype":
        """The same box with one setting changed."""
        settings = list(self.settings)
        index = [other.name for other in settings].index(setting if isinstance(setting, str) else setting.name)
        settings[index] = replace(settings[index], value=value)
        return replace(self, settings=tuple(settings))
