import pytest

from compliance.errors import InputError
from compliance.evidence.traces import ResolvedTrace
from compliance.readers.instruments import read_traces

pytestmark = pytest.mark.usefixtures("here")


ONE = "Frequency (MHz),Level (dBm)"
TWO = "Frequency (MHz),A (dBm),B (dBm)"


def read(above="", header=ONE, beside="", below=""):
    rows = "".join(f"{1000 + step},-60{beside}\n" for step in range(5))
    return read_traces(f"{above}\n{header}\n{rows}{below}\n".encode("cp932"))


@pytest.mark.parametrize(
    ("layout", "held"),
    [
        ({"below": "# Trace Mode: Min Hold"}, [True]),
        ({"below": "1005,-60,Min Hold", "header": f"{ONE},Note"}, [True]),
        ({"header": f"{ONE},Trace Mode", "beside": ",MINHOLD"}, [True]),
        ({"header": f"{ONE},トレースモード", "beside": ",最小値ホールド"}, [True]),
        ({"above": "表示モード,最小ホールド"}, [True]),
        ({"above": "Trace Mode,MINH"}, [True]),
        ({"above": "Trace1 Type,MINH"}, [True]),
        ({"above": "Storage Mode,Min"}, [True]),
        ({"above": "Trace Mode: View\nMin Hold: On"}, [True]),
        ({"above": "Trace Mode,Min Hold,Max Hold", "header": TWO, "beside": ",-50"}, [True, False]),
        ({"above": "Max Hold and Min Hold", "header": TWO, "beside": ",-70"}, [False, True]),
        ({"above": "Min Hold,No"}, [False]),
        ({"above": "Min Hold,False\nMax Hold,True"}, [False]),
        ({"above": "最小値ホールド,オフ"}, [False]),
        ({"header": "Frequency (MHz),Max Hold 5 min (dBm)"}, [False]),
        ({"header": "Frequency (MHz),Trace 2 Min (dBm)"}, [True]),
    ],
)
def test_minimum_hold_wherever_it_is_stated(layout, held):
    assert [ResolvedTrace(trace, "", "", 1).holds_minimum for trace in read(**layout)] == held


def test_each_column_has_the_settings_above_it():
    traces = read("RBW,1 MHz,100 kHz\nDetector,Peak,Sample", TWO, ",-70")
    assert [(trace.rbw, trace.detector) for trace in traces] == [(1e6, "peak"), (1e5, "sample")]
    assert [trace.rbw for trace in read("RBW,100,kHz", TWO, ",-70")] == [1e5, 1e5]


@pytest.mark.parametrize("layout", [{"below": "# RBW: 10 kHz"}, {"header": f"{ONE} RBW 10 kHz"}])
def test_an_rbw_in_a_footer_or_a_name(layout):
    assert read(**layout)[0].rbw == 1e4


def test_a_column_of_units():
    layout = {"header": "Frequency (MHz),Level,Unit", "beside": ",dBuV"}
    assert read(**layout)[0].unit == "dBuV"
    with pytest.raises(InputError, match="several settings"):
        read(**layout, below="1005,-60,dBm")
