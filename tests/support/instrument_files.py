"""One small sweep, written in each family's layout. Its highest level is -41.5 at 102 MHz."""

from typing import NamedTuple

from compliance.readers.instruments import read_traces

LEVELS = (-70.25, -68.5, -41.5, -69.75, -71.5)
POINTS = [(100_000_000 + n * 1_000_000, level) for n, level in enumerate(LEVELS)]


def rows(pattern):
    return "".join(
        pattern.format(n=n, f=f, mhz=f / 1e6, level=level, low=level - 9) + "\n" for n, (f, level) in enumerate(POINTS)
    )


class Sample(NamedTuple):
    text: str
    expected: dict  # the fields of `Trace` that the file states; all others must keep their defaults
    states_length: bool = True  # by a count, a stop frequency or an end mark, so that truncation can be noticed


FILES = {
    "plain": Sample("Frequency (Hz),Level (dBm)\n" + rows("{f},{level}"), {"unit": "dBm"}, states_length=False),
    "x-series": Sample(
        "AllTrace\nSwept SA\nA.33.03,N9020B\nNumber of Points,5\nAverage Type,Power(RMS)\nRBW,1000000\nVBW,3000000\n"
        "Trace Type,Clearwrite,Maxhold,Clearwrite\nDetector,Normal,Peak,Normal\n"
        "X Axis Units,Hz\nY Axis Units,dBm\nDATA\n" + rows("{f},-1000,{level},-1000"),
        {"instrument": "N9020B", "rbw": 1e6, "detector": "peak", "unit": "dBm"},
    ),
    "x-series markers": Sample(
        "MeasResult\nSwept SA\nA.33.03,N9020B\nResult Type,Marker Table\nRBW,1000000\nY Axis Units,dBm\nDATA\n"
        "MKR,MODE,TRC,SCL,X,Y,FUNCTION\n" + rows("{n},Normal,1,Frequency,{f},{level},Off"),
        {"instrument": "N9020B", "rbw": 1e6, "unit": "dBm", "peak_list": True},
        states_length=False,
    ),
    "esa": Sample(
        " 01/02/26   09:00:00,C:\\T1.CSV\nModel:        ,E4407B\nResolution Bandwidth:  ,300000,Hz\n"
        "Num Points:   ,0005\n\n\n,Trace 1,Trace 2\nHz,dBm,dBm\n" + rows("{f}.000, {level:.5e}, -2.14748e+03"),
        {"instrument": "E4407B", "rbw": 3e5, "unit": "dBm"},
    ),
    "n9340b": Sample(
        "File:\0,/T.CSV\0\nSystem Parameter:\0,Default Unit:dBm/Hz/s\0\n"
        "Start Freq\0,100000000.0\0,Stop Freq\0,104000000.0\0\n"
        "VBW\0,30000.0\0,AUTO\0,RBW\0,100000.0\0,MAN\0\nVBW/RBW\0,0.30\0,AUTO\0\n\0\n"
        "Marker\0,Marker Trace\0,Mode\0\n1\0,1\0,Normal\0\n\0\nTrace Data:(Unit:dBuV)\0\n"
        "Frequency(Hz)\0,Trace1(VIEW)\0,\0\n" + rows("{f}.000000\0,{level}\0,\0"),
        {"instrument": "N9340B", "rbw": 1e5, "unit": "dBuV"},
    ),
    "n9320b": Sample(
        "Model:,N9320B\nResolution Bandwidth:,1000000,Hz\nNum Points:,5\nNo.,Frequency,Amplitude\n"
        + rows("{n},{f}.00Hz,{level:.3e}dBm"),
        {"instrument": "N9320B", "rbw": 1e6, "unit": "dBm"},
    ),
    "fieldfox": Sample(
        "! FILETYPE CSV\n! MODEL N9912A\n! DATA Freq,SA Blank,SA Max Hold\n! FREQ UNIT Hz\n! DATA UNIT dBm\nBEGIN\n"
        + rows("{f},0,{level}")
        + "END\n",
        {"instrument": "N9912A", "unit": "dBm"},
    ),
    "r&s": Sample(
        "Type;FSV-40;\nMode;ANALYZER;\nRBW;1000000.000000;Hz\nx-Unit;Hz;\ny-Unit;dBµV;\nTrace;1;\nTrace Mode;BLANK;\n"
        "Trace;2;\nTrace Mode;CLR/WRITE;\nDetector;AUTOPEAK;\nValues;5;\n" + rows("{f};{level};{low}"),
        {"instrument": "FSV-40", "rbw": 1e6, "detector": "peak", "unit": "dBuV"},
    ),
    "fsh": Sample(
        "Name,Sweep,,\nInstrument,FSH4 - 100000/024,,\nInstrument Mode,Spectrum Analyzer,,\n"
        "Center Frequency,102000000,Hz,\n"
        "Span,4000000,Hz,\nRBW,300000,Hz,\nTrace Detector,RMS,,\n\nFrequency [Hz],Magnitude [dBm],,\n"
        + rows("{f},{level},,")
        + "\nTimestamp (Absolute),9:00,9:01\nFrequency [Hz],Magnitude [dBm],Magnitude [dBm]\n"
        + rows("{f},{low},{low}"),
        {"instrument": "FSH4", "rbw": 3e5, "detector": "rms", "unit": "dBm"},
    ),
    "rsa": Sample(
        "Spectrum,1/2/2026\n[Global Parameters]\nFrequency,102000000,Hz\n[Parameters]\nResolution Bandwidth,120000,Hz\n"
        "[Trace Parameters]\nTrace 1\nDetection,PlusPeak,\n[Results]\nSpectrum Segments,1,,-1,-1\n[Traces]\n"
        "[Trace]\nTrace 1,,dBuVPerMeter,-1,-1\nNumberPoints,5\n"
        "XStart,100000000,Hz\nXStop,104000000,Hz\n" + rows("{level},{f}"),
        {"instrument": "Tektronix RSA", "rbw": 1.2e5, "detector": "peak", "unit": "dBuV/m"},
    ),
    "rsa-emc": Sample(
        "EMC-EMI 1,1/2/2026\n[Global Parameters]\n[Parameters]\nRBW,,9000,Hz,\n[Trace Parameters]\nScan1 \n"
        "scandetector1 Enabled,true,\nDetector Type,QuasiPeak,\n[Traces]\n[Trace]\nScan1 ,,dBuV,0,0\nNumberPoints,5\n"
        "XUnits,Hz\n" + rows("{f},{level}"),
        {"instrument": "Tektronix RSA", "rbw": 9e3, "detector": "QuasiPeak", "unit": "dBuV"},
    ),
    "anritsu": Sample(
        "MODEL=MS2720T\n# Begin TRACE A Setup\nRBW=0.300000\nZERO_SPAN_RBW=3.000000\nUNITS=0.000000\nDETECTION=1\n"
        "UI_DATA_POINTS=5.000000\n# Setup Done\n# Begin TRACE A Data\n"
        + rows("P_{n}={level} , {mhz:.6f} MHz")
        + "\n# Data Done\n",
        {"instrument": "MS2720T", "rbw": 3e5, "unit": "dBm"},
    ),
    "siglent": Sample(
        "Machine Module,SSA3032X,1.3\nY Axis Unit,dBm\nNumber of Points,5\nAverage Type,Log Pwr\n"
        "RBW,1000000.000000,Auto\n"
        "Trace Name,Trace A\nTrace Type,Clear Write\nTrace Detector,Sample\nTrace Data\n"
        + rows("{f},{level}")
        + "Trace Name,Trace B\nTrace Type,Blank\n",
        {"instrument": "SSA3032X", "rbw": 1e6, "detector": "sample", "unit": "dBm"},
    ),
    "rigol": Sample(
        "Trace1,\nFreq,,Amp,,\n" + rows("{f},Hz,{level}, dBm,"),
        {"instrument": "Rigol DSA", "unit": "dBm"},
        states_length=False,
    ),
    "r&s-old": Sample(
        "Type;FSQ-8;\nRBW;300000;Hz\nTrace Mode;MAXHOLD;\nDetector;MAXPEAK;\nTrace 1:;;\nx-Unit;Hz;\ny-Unit;dBm;\n"
        "Values;5;\n" + rows("{f};{level};"),
        {"instrument": "FSQ-8", "rbw": 3e5, "detector": "peak", "unit": "dBm"},
    ),
    "r&s-spectrogram": Sample(
        "Type;FSV-7;\nRBW;100000;Hz\nDetector;RMS;\nTrace 1:;;\ny-Unit;dBm;\nValues;5;\nFrames;1;\nFrame;0;\n"
        "Timestamp;05.Jan 26;09:00:00\n" + rows("{f};{level};"),
        {"instrument": "FSV-7", "rbw": 1e5, "detector": "rms", "unit": "dBm"},
    ),
    "emi-scan": Sample(
        "Trace\nEMI:FSCAN\nA.30.05,N9048B\n544 ,01\nY Axis Unit,dBuV\n\n"
        "Start Frequency, Stop Frequency, RBW, Scan Points\n"
        "100000000,104000000,1000000,5\n\nDATA\nTrace,2\nDetector,Peak\n" + rows("{f},{level}"),
        {"instrument": "N9048B", "rbw": 1e6, "detector": "peak", "unit": "dBuV"},
    ),
    "n934xc": Sample(
        "#41234Machine Module,N9342C,CN1\nY Axis Unit,dBm\nNumber of Points,5\nRBW,+3.0e+05,MAN\n"
        "Trace Name,Trace1,Trace2\n"
        "Trace Type,Blank,Max Hold\nTrace Detector,Sample,Pos Peak\nTrace Data\n" + rows("{f},0,{level},"),
        {"instrument": "N9342C", "rbw": 3e5, "detector": "peak", "unit": "dBm"},
    ),
    "aim-tti": Sample(
        "Model Type: PSA2702,\nStart Frequency: 0100.0000 MHz,\nStop Frequency: 0104.0000 MHz,\nRBW:  280kHz,\n"
        + "Reference Level: dBm,\nFixed Offset: Off,+006.0dB,\n"
        + rows("{mhz:09.4f},{level}"),
        {"instrument": "PSA2702", "rbw": 2.8e5, "unit": "dBm"},
    ),
    "rf-explorer": Sample(
        "RF Explorer CSV data file: Format v005\nStart Frequency: 100MHZ\nStep Frequency: 1000KHZ\n"
        "Total data entries: 1\n"
        "Data points per entry: 5\nSweep,Date,Time,Milliseconds,0100.000,0101.000,0102.000,0103.000,0104.000\n"
        f"0,1/5/2026,09:00:00,.250,{','.join(map(str, LEVELS))}\n",
        {"instrument": "RF Explorer"},
        states_length=False,
    ),
}

# Lists of peaks, at the same five points.
LISTS = {
    "final results": "Type;ESR-7;\nScan 1:\nStart;30e6;Hz\nStop;1e9;Hz\nRBW;120000;Hz\nTRACE 1 FINAL:\n"
    "Final Detector;MAX PEAK;\ny-Unit;dBm;\nValues;5;\n" + rows("1;{f};{level};-3.5;N;GND"),
    "spurious": "Type;FSW-8;\nDetector;MAXPEAK;\nTRACE 1:\ny-Unit;dBm;\nValues;5;\n"
    + rows("0;30000000;1000000000;120000;{f};{level};{low};-3.5;PASS;"),
    "signal list": "SignalList\nEMI:FSCan\nA.30.05,N9048B\nY Axis Unit,dBm\nDATA\n"
    "SIG,FREQ,PEAK AMPL,QPD AMPL,PEAK LL1 DELTA,COMPOSITE AMPCOR,RBW,COMMENT\n"
    + rows("{n},{f},{level},---,20,0,120000,"),
}


# family, the text that the lines go before, the lines, what they state
CONDITIONS = [
    ("anritsu", "UNITS", "REFERENCE_LEVEL=-10.0\nREF_LEVEL_OFFSET=3.0\n", {"reference_level": -10, "level_offset": 3}),
    (
        "aim-tti",
        "0100.0000,",
        "Reference Level: -20dBm,\nFixed Offset: On,+006.5dB,\n",
        {"reference_level": -20, "level_offset": 6.5},
    ),
    ("emi-scan", "Y Axis", "Ref Level Offset,4 dB\nNumber of scans,3\n", {"level_offset": 4, "sweeps": 3}),
    (
        "x-series",
        "RBW",
        "Trace Math,Off,Log Offset,Off\nTrace Math Offset,1,2,3\n",
        {"level_offset": 2, "relative": False},
    ),
    ("r&s", "RBW", "Freq Offset;5.0e+007;Hz\nStart;100e6;Hz\n", {"frequency_offset": 5e7}),
    (
        "x-series",
        "RBW",
        "Average Count,100\nRef Level Offset,12.5\nExternal Gain,20\nTrace Math Offset,3,3,3\n",
        {"level_offset": -7.5, "sweeps": 100, "mode": "Maxhold"},
    ),
    ("esa", "Num Points", "Reference Level:  ,9.69900e+01,dBuV\n", {"reference_level": -10}),
    ("esa", "Num Points", "Reference Level:  ,1.0e-01,V\n", {"reference_level": None}),
    ("n9340b", "Start", "Ref\0,96.50dBuV\0,Ref Offset\0,6.5\0\n", {"reference_level": 96.5, "level_offset": 6.5}),
    ("n9320b", "Num Points", "Trace Type:,Clear Write\nAverage:,On\n", {"mode": "Average"}),
    (
        "r&s",
        "RBW",
        "Transducer;OFF;\nFreq Offset;5;Hz\nRef Level;-20.0;dBm\nLevel Offset;10.5;dB\nSweep Count;0;\n",
        {"transducer": None, "reference_level": 86.99, "level_offset": 10.5, "sweeps": 0, "mode": "CLR/WRITE"},
    ),
    ("r&s", "RBW", "Scan Count;1;\nTransducer;;HORN;CABLE;;\n", {"transducer": "HORN, CABLE", "sweeps": 1}),
    (
        "fsh",
        "RBW",
        "Ref Level,-10,dBm,\nRef Offset,3,dB,\nPrimary Transducer,- - -,,\nSecondary Transducer,Cable,,\n",
        {"reference_level": -10, "level_offset": 3, "transducer": "Cable"},
    ),
    ("rsa", "[Parameters]", "Reference Level,90,dBuVPerMeter\n", {"reference_level": 90}),
    ("rsa", "[Parameters]", "Reference Level,0,dBm\n", {"reference_level": None}),
    ("rsa-emc", "[Parameters]", "Reference Level,0,dBm\n", {"reference_level": 106.99}),
    ("siglent", "RBW", "Ref Level,+2.000000000E+01\n", {"reference_level": 20, "mode": "Clear Write"}),
    (
        "plain",
        "Frequency",
        "Ref Level,-10.5,dBm\nRef Level Offset (dB),12.5\nSweep Count,20\nTransducer,Horn\n",
        {"reference_level": -10.5, "level_offset": 12.5, "sweeps": 20, "transducer": "Horn"},
    ),
]


def read(content):
    (trace,) = read_traces(content if isinstance(content, bytes) else content.encode())
    return trace


def laid_out(header, row, titles=""):
    lines = (row.format(hz=f, mhz=f / 1e6, ghz=f / 1e9, level=level, n=n) for n, (f, level) in enumerate(POINTS))
    return titles + header + "\n" + "\n".join(lines)
