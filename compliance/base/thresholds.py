"""The thresholds of the doubts. They are our own caution, not law: move one if real data shows it wrong."""

# A point is a signal this many dB above its trace's local floor.
SIGNAL = 10.0
# A floor steps up by at most this many dB; a higher stretch is a signal, even at the end of its trace.
FLOOR_STEP = 20.0
# A sweep across a channel shows its carrier at least this many dB above the floor.
CARRIER = 6.0
# A carrier reaches as far as it stays within this many dB of its top.
CARRIER_EDGE = 10.0
# A dip of up to this share of the channel's width does not part a carrier.
CARRIER_DIP = 0.25
# A wide signal shows each channel of which it holds this share of the width.
CARRIER_CORE = 0.8
# A signal this many dB under the measured power may be a spur.
SPUR_UNDER_CARRIER = 20.0
# A peak detector reads a carrier at most this many dB above its mean.
CARRIER_CREST = 12.0
# A signal so many RBWs wide is like noise in the filter, and its peaks stand about so many dB above its mean.
NOISE_LIKE_RBWS = 4
NOISE_CREST = 8.0
# A carrier this many dB under the measured power may have passed an attenuator: one of 10 dB, less the usual scatter.
FORGOTTEN_LOSS = 8.0
# A carrier this many times as wide as the typed bandwidth contradicts it.
WIDER_CARRIER = 1.5
# A peak power that comes with no duty is taken to be on for at least this share of the time.
LEAST_DUTY = 0.01
# Two measurements of one thing may differ by this many dB.
AGREEMENT = 3.0
# A measured power this many dB under the rating suggests a wrong unit or a forgotten attenuator.
FAR_BELOW_RATED = 10.0
# In-band evidence this many dB under the measured density is not of the signal.
MISSING_SIGNAL = 10.0
# A conflict matters if its signal is within this many dB of the limit.
NEAR_THE_LIMIT = 6.0

# A VBW under this share of the RBW makes a peak detector read as an average one.
NARROW_VBW = 0.1
# So few points, so many RBWs apart, are markers.
MOST_MARKERS = 20
MARKERS_APART = 100
# Steps are irregular if this share of them differ from the next by more than a tenth.
IRREGULAR_STEPS = 0.25
# This many points within this many dB of the highest are a flat top.
FLAT_TOP_POINTS = 3
FLAT_TOP = 0.1
# The analyser's own spike at 0 Hz reaches this many RBWs.
SPIKE_RBWS = 10

# A reading at one frequency settles an emission up to this many steps, or bandwidths, to each side.
EMISSION_STEPS = 2
EMISSION_BANDWIDTHS = 10
# A mean lies at most this many dB under its peak.
CREST_FACTOR = 15.0
# A Gaussian filter is 48 dB down this many RBWs from its centre, which is more than any step in a mask.
FILTER_REACH = 2
# Beside a carrier, so many of the limit's bandwidths are swept with this share of the usual RBW.
EDGE_BANDWIDTHS = 2
EDGE_RBW_SHARE = 0.03
# A measurement is aimed at a signal if it spans at most this many times the signal, or this share of its frequency.
AIMED_WIDTHS = 4
AIMED_SHARE = 0.01

# The floor of a spectrum may add this share to the occupied bandwidth.
NOISE_WIDENING = 0.05
# An analyser widens a signal by up to this many RBWs.
RBW_WIDENING = 2
# Carrier leak is looked for as far off as the laxest frequency tolerance lets a carrier stray.
CARRIER_DRIFT = 500e-6
# A line at the carrier that stands this many dB above a wider signal is leak, not the signal's peak.
CARRIER_LEAK = 3.0

# The main beam of a plausible pattern lies within this many degrees of the horizon.
STEEPEST_BEAM = 45
# Below this frequency, in Hz, a beamwidth is more likely a sector's than a pencil beam's.
PENCIL_BEAMS_FROM = 30e9
# A usual sector antenna is so many degrees wide, and has so many dBi.
SECTOR_WIDTH = 65.0
SECTOR_GAIN = 17.0
# An antenna cannot form its vertical beam with less than this share of the length of an evenly fed line.
SHORTEST_ANTENNA = 0.5
# An antenna within so many metres of a raised floor, seen from above, may stand on it.
ON_THE_ROOF = 10.0
# Below this frequency, in Hz, an antenna with no `length` is taken for a wire that reaches a quarter wavelength.
WIRES_BELOW = 30e6
# Walls that cover fewer degrees than this may not be those of a room.
LEAST_ENCLOSED = 180.0
# An area has grown if its edge moves out, on any bearing, by over this share of its farthest distance.
AREA_GROWTH = 0.02
# A propagation model is trusted up to this factor outside the frequencies for which it is stated.
MODEL_STRETCH = 2.0
# A measured profile this many dB under the calculation, at every height, is not of the station.
IMPLAUSIBLY_LOW = 30

# A typed absorption may be this many dB/km over the standard atmosphere's, as weather can make it.
ABSORPTION_EXCESS = 2.0
# A path that is longer, or ends higher, than so many metres does not stay in the air of sea level.
LONGEST_LEVEL_PATH = 100e3
HIGHEST_LEVEL_PATH = 1000.0

# Rays describe a scene that is at least this many wavelengths across.
FEWEST_WAVELENGTHS = 5
# Fewer receivers than this do not stand for an area.
FEWEST_PLACES = 20
# Receivers in one square of this side, in metres, are one place.
ONE_PLACE = 0.1
# An interferer whose rays reach less than this share of the receivers is mostly hidden from them.
LEAST_REACHED = 0.5
# All further reflections are taken to cost a rate at most this many times what the last one did.
LATER_REFLECTIONS = 5
# A rate estimated from a few receivers is tried on more, unless it clears the required one by this many points.
SAMPLING_ERROR = 3.0
# A scene's figure is likely a slip beyond these: a CNR in dB, a power in dBm, a bandwidth in Hz (all of 57 to 71 GHz),
# and a radar's range in metres and its target in square metres.
LOWEST_CNR = -30.0
HIGHEST_WANTED_POWER = 70.0
WIDEST_SIGNAL = 14e9
SHORTEST_RADAR_RANGE = 1.0
LARGEST_TARGET = 1e4

WIDEST_HOP = 5e6  # Hz: a hopper's only channel that is no wider was probably measured with hopping stopped
WIDEST_OFDM_HOP = 40e6  # Hz: no one hop is wider, even of OFDM, so a wider bandwidth was measured while hopping
BEYOND_THE_HOPPING_BAND = 0.025  # of a hopper's 99 % band: how far outside it the outermost hop may lie
EDGES_ROUNDING = 0.05  # of the distance between two edges: how much more a rounded bandwidth beside them may be

# Seconds of estimated work from which the command says that a scene will take long.
LONG_CALCULATION = 20
