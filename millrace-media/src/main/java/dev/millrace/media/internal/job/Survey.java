package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * What an input holds.
 *
 * @param type the media type of its container
 * @param duration in nanoseconds, or {@link ClockTime#NONE}
 * @param seekable whether it can seek in time
 * @param tags those of the whole input
 * @param tracks video first, then audio, then the rest
 */
public record Survey(String type, long duration, boolean seekable, Structure tags, List<Track> tracks) {
    private static final Structure NO_TAGS = Structure.of("taglist");

    /** Reads the header and the first data of each stream; {@code checkEnd} also reads the last second. */
    public static Survey of(Input input, boolean checkEnd) {
        try (Run run = new Run(input, input.head() + " caps=ANY", false)) {
            List<Tap> taps = new CopyOnWriteArrayList<>();
            CompletableFuture<Boolean> listed = new CompletableFuture<>();
            run.decoder().addPadListener(pad -> {
                if (pad instanceof SrcPad output) {
                    Tap tap = run.pipeline()
                            .add(new Tap(taps, StreamKind.of(output.queryCaps(Caps.ANY)) != StreamKind.OTHER));
                    taps.add(tap);
                    output.link(tap.sinkPads().getFirst());
                    tap.syncStateWithParent();
                }
            });
            run.decoder().addNoMorePadsListener(() -> listed.complete(true));
            run.pipeline().play();
            run.await(listed);
            taps.forEach(tap -> run.await(tap.settled));
            Survey survey = read(run, input, taps);
            if (checkEnd && survey.seekable && survey.duration != ClockTime.NONE) {
                taps.forEach(tap -> tap.drainsAfterFlush = true);
                if (run.pipeline().seek(Run.keyFrameBefore(Math.max(0, survey.duration - ClockTime.SECOND)))) {
                    run.awaitEnd();
                }
            }
            return survey;
        }
    }

    private static Survey read(Run run, Input input, List<Tap> taps) {
        List<Track> tracks = new ArrayList<>();
        Structure global = NO_TAGS;
        for (Tap tap : taps) {
            SinkPad pad = tap.sinkPads().getFirst();
            global = merged(global, tagsOn(pad, true));
            pad.caps().ifPresent(caps -> tracks.add(new Track(caps, tagsOn(pad, false), tap.startsHidden)));
        }
        if (tracks.stream().allMatch(track -> track.kind() == StreamKind.OTHER)) {
            throw new PipelineException(input + " has no audio or video");
        }
        tracks.sort(Comparator.comparing(Track::kind));
        String type = run.pipeline()
                .findElement("typefind")
                .map(typefind -> (Caps) typefind.get("caps"))
                .filter(caps -> caps.size() > 0)
                .orElse(tracks.getFirst().caps())
                .structure(0)
                .name();
        return new Survey(
                type,
                run.decoder().query(new DurationQuery(Format.TIME)).orElse(ClockTime.NONE),
                run.decoder()
                        .query(new SeekingQuery(Format.TIME))
                        .filter(Seeking::seekable)
                        .isPresent(),
                global,
                List.copyOf(tracks));
    }

    /** The tags of one scope that have crossed a pad. */
    static Structure tagsOn(Pad pad, boolean global) {
        return pad.stickyEvents().stream()
                .flatMap(event -> event instanceof TagEvent tags && tags.global() == global
                        ? Stream.of(tags.tags())
                        : Stream.empty())
                .findFirst()
                .orElse(NO_TAGS);
    }

    private static Structure merged(Structure first, Structure second) {
        Structure all = first;
        for (Map.Entry<String, Object> tag : second.fields().entrySet()) {
            all = all.with(tag.getKey(), tag.getValue());
        }
        return all;
    }
}
