"""The words that reports use, and the choices that a reader makes."""

from typing import NamedTuple

from compliance.text import Language, Text

WORDS = {
    "pass": Text("pass", "適合"),
    "fail": Text("fail", "不適合"),
    "incomplete": Text("incomplete", "判定不能"),
    "invalid": Text("invalid", "読込不可"),
    "not-applicable": Text("not applicable", "適用外"),
    "marginal": Text("marginal", "余裕小"),
    "waived": Text("waived", "免除中"),
    "outside": Text("outside", "フォルダー外"),
    "omitted": Text("omitted", "測定省略"),
    "waiver": Text("waiver", "免除"),
    "warning": Text("warning", "警告"),
    "answered": Text("answered", "回答済"),
    "unchecked": Text("not checked", "未判定"),
    "file": Text("File", "ファイル"),
    "name": Text("Name", "名称"),
    "status": Text("Status", "判定"),
    "rule": Text("Rule", "条件"),
    "subject": Text("Subject", "対象"),
    "value": Text("Value", "値"),
    "limit": Text("Limit", "許容値"),
    "margin": Text("Margin", "マージン"),
    "points": Text("points", "ポイント"),
    "unit": Text("Unit", "単位"),
    "source": Text("Source", "根拠"),
    "line": Text("Line", "行"),
    "message": Text("Message", "内容"),
    "help": Text("Help", "対処"),
    "note": Text("Note", "注記"),
    "doubts": Text("Doubts", "疑義"),
    "affects": Text("Affects", "対象の条件"),
    "answer": Text("Answer", "回答"),
    "mode": Text("Mode", "モード"),
    "channel": Text("Channel", "チャネル"),
    "voltage": Text("Voltage", "電源電圧"),
    "cell": Text("Cell", "セル"),
    "frequency": Text("Frequency", "周波数"),
    "frequencies": Text("Frequencies", "周波数"),
    "rated": Text("Rated power", "定格電力"),
    "measured": Text("Measured", "測定値"),
    "category": Text("Category", "区分"),
    "findings": Text("Findings", "指摘事項"),
    "also": Text("Also", "同様"),
}

EDITION_NAMES = {"ordinance": Text("ordinance", "法令(ordinance)"), "report": Text("report", "委員会報告(report)")}


class Style(NamedTuple):
    language: Language = "en"
    many: bool = False
    colour: bool = False
    fail_marginal: bool = False
    width: int | None = None  # of the terminal; None leaves every line whole

    def say(self, text: Text) -> str:
        return text.render(self.language)

    def word(self, key: str) -> str:
        return WORDS[key].render(self.language)
