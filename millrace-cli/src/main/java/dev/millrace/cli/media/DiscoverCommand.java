package dev.millrace.cli.media;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.caps.ValueArray;
import dev.millrace.caps.ValueList;
import dev.millrace.cli.support.Json;
import dev.millrace.cli.support.Terminal;
import dev.millrace.media.MediaInfo;
import dev.millrace.media.StreamInfo;
import dev.millrace.time.ClockTime;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code millrace discover FILE [--json]}. */
@Command(name = "discover", description = "Shows the streams, the duration and the tags of a file or an address.")
public final class DiscoverCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "A file or an address.")
    private String input = "";

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private @Nullable CommandSpec spec;

    public DiscoverCommand() {}

    @Override
    public void run() {
        CommandLine command = Objects.requireNonNull(spec).commandLine();
        MediaInfo info = Arguments.media(input)
                .withWarningListener(text -> command.getErr().println("millrace: warning: " + text))
                .discover();
        if (json) {
            command.getOut().println(Json.write(toJson(info)));
        } else {
            print(info, command.getOut());
        }
    }

    private static void print(MediaInfo info, PrintWriter out) {
        out.println("Type: " + info.type());
        out.println("Duration: "
                + info.duration()
                        .map(length -> ClockTime.format(length.toNanos()).replaceFirst("\\d{6}$", ""))
                        .orElse("unknown"));
        out.println("Seekable: " + (info.isSeekable() ? "yes" : "no"));
        if (!info.tags().fields().isEmpty()) {
            out.println("Tags:");
            print(info.tags(), out);
        }
        int index = 0;
        for (StreamInfo stream : info.streams()) {
            out.println("Stream " + index++ + ": " + kind(stream) + ", " + stream);
            print(stream.tags(), out);
        }
    }

    private static void print(Structure tags, PrintWriter out) {
        tags.fields().forEach((name, value) -> out.println(Terminal.oneLine("  " + name + ": " + plain(value))));
    }

    private static Map<String, @Nullable Object> toJson(MediaInfo info) {
        return Json.object(
                "type",
                info.type(),
                "duration",
                info.duration()
                        .map(length -> BigDecimal.valueOf(length.toNanos() / 1000, 6))
                        .orElse(null),
                "seekable",
                info.isSeekable(),
                "tags",
                toJson(info.tags()),
                "streams",
                info.streams().stream().map(DiscoverCommand::toJson).toList());
    }

    private static Map<String, @Nullable Object> toJson(StreamInfo stream) {
        Map<String, @Nullable Object> fields = Json.object("type", kind(stream), "codec", stream.codec());
        stream.width().ifPresent(width -> fields.put("width", width));
        stream.height().ifPresent(height -> fields.put("height", height));
        stream.frameRate().ifPresent(rate -> fields.put("frameRate", rate.toDouble()));
        if (stream.isVideo()) {
            fields.put("rotation", stream.rotation());
        }
        stream.sampleRate().ifPresent(rate -> fields.put("sampleRate", rate));
        stream.channels().ifPresent(channels -> fields.put("channels", channels));
        fields.put("caps", stream.caps().map(type -> type.without("codec_data", "streamheader")));
        fields.put("tags", toJson(stream.tags()));
        return fields;
    }

    private static Map<String, Object> toJson(Structure tags) {
        Map<String, Object> fields = new LinkedHashMap<>();
        tags.fields().forEach((name, value) -> fields.put(name, plain(value)));
        return fields;
    }

    /** Pictures and other bytes are only counted. */
    private static Object plain(Object value) {
        return switch (value) {
            case Bytes bytes -> bytes.size() + " bytes";
            case Unsigned number -> number.value();
            case ValueList list ->
                list.values().stream().map(DiscoverCommand::plain).toList();
            case ValueArray array ->
                array.values().stream().map(DiscoverCommand::plain).toList();
            default -> value;
        };
    }

    private static String kind(StreamInfo stream) {
        String type = stream.caps().structure(0).name();
        return stream.isVideo()
                ? "video"
                : stream.isAudio()
                        ? "audio"
                        : type.matches("(text|subtitle|subpicture)/.*|application/x-(ass|ssa|subtitle.*)")
                                ? "subtitle"
                                : "other";
    }
}
