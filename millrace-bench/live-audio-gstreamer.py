"""GStreamer's row for live-audio. Arguments: pipelines, seconds of warm-up, seconds to measure, launch line."""
import sys
import time

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstBase", "1.0")
from gi.repository import Gst, GstBase

WATCHED = 5
count, warm_up, seconds = map(int, sys.argv[1:4])
lateness, durations = [], []


def watch(sink):
    clock, zero = sink.get_clock(), sink.get_base_time() + GstBase.BaseSink.get_latency(sink)

    def on_handoff(_sink, buffer, _pad):
        lateness.append(clock.get_time() - zero - buffer.pts)
        durations.append(buffer.duration)

    sink.connect("handoff", on_handoff)
    sink.props.signal_handoffs = True


def rendered():
    return sum(sink.props.stats.get_value("rendered") for sink in sinks)


Gst.init(None)
pipelines = [Gst.parse_launch(sys.argv[4] + " ! fakesink name=sink sync=true") for _ in range(count)]
sinks = [pipeline.get_by_name("sink") for pipeline in pipelines]
for pipeline in pipelines:
    pipeline.set_state(Gst.State.PLAYING)
time.sleep(warm_up)
for index in {i * count // WATCHED for i in range(WATCHED)}:
    watch(sinks[index])

rendered_before, cpu_before, began = rendered(), time.process_time(), time.monotonic()
time.sleep(seconds)
elapsed = time.monotonic() - began
cpu = (time.process_time() - cpu_before) / elapsed
delivered = (rendered() - rendered_before) * durations[0] / 1e9 / elapsed / count
late = sorted(lateness[:])
with open("/proc/self/status") as status:
    resident = next(int(line.split()[1]) for line in status if line.startswith("VmRSS:"))
for pipeline in pipelines:
    if error := pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR):
        sys.exit(str(error.parse_error()))
    pipeline.set_state(Gst.State.NULL)
print(
    f"| {Gst.version_string()}, from Python | {100 * delivered:.1f} % | {100 * cpu:.0f} % | {resident // 1024} MiB"
    f" | {late[len(late) // 2] / 1e6:.2f} ms | {late[len(late) * 99 // 100] / 1e6:.2f} ms | {late[-1] / 1e6:.2f} ms |"
)
