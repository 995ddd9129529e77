"""Packs written for one test, and declarations of their category."""

from pathlib import Path

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from tests.support import results
from tests.support.radios import channel, radio

NEW = 'kind = "transmitter"\ncategory = "own"\nterms.bandwidth_method = { tail = "0.5 %", clearance = "15 dB" }'
WORDS = '{ en = "Own", ja = "独自" }'
RULE = 'fact = "gain"\nat_most = "3 dBi"'
NARROW, WIDE = channel(2412, 18), channel(2437, 36)


def pack(rule, before="", head=NEW):
    Path("house").mkdir(exist_ok=True)
    text = f'format = 1\n{head}\n{before}\n[[rule]]\nid = "house.rule"\ntitle = {WORDS}\nsource = "House"\n{rule}\n'
    if head == NEW:  # a category must bind the equipment by some rule
        text += f'[[rule]]\nid = "house.always"\ntitle = {WORDS}\nsource = "House"\n{RULE}\n'
    Path("house/pack.toml").write_text(text, "utf-8")
    return Checker(Options(rules=(Path("house"),)))


def feature(holds, more="", name="own"):
    return f"[features.{name}]\nholds = {holds}\ndescription = {WORDS}\n{more}\n"


def rows(*pairs):
    return "".join(f'[[table.t]]\nwhen = {{ {when} }}\nvalue = "{value}"\n' for when, value in pairs)


def own(*channels, **changes):
    usual = {"category": "own", "features": None, "unwanted_emissions": None, "receiver_emissions": None}
    return radio("ofdm", "10 mW", *channels or [NARROW], **usual | changes)


def statuses(declaration, checker=None, rule="house.rule"):
    return [result.status for result in results(declaration, rule, checker=checker)]
