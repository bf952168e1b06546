package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.decode.StreamKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

/** Converts one input: surveys it, decides on each stream, and runs the pipeline into a draft. */
public final class ConvertJob {

    private final Input input;
    private final Recipe recipe;
    private final List<Track> kept = new ArrayList<>();
    private final List<String> omissions = new ArrayList<>();

    private ConvertJob(Input input, Recipe recipe) {
        this.input = input;
        this.recipe = recipe;
        if (input.file()
                .filter(file -> Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))
                .isPresent()) {
            throw new PipelineException(
                    input + " can be read only once, and converting reads the start twice; save it to a file first");
        }
        Survey survey = Survey.of(input.with(new Input.Hooks(input.hooks().setup(), _ -> {})), false);
        survey.tracks().forEach(this::consider);
        if (kept.isEmpty()) {
            throw new PipelineException(input + " has no stream to put into \"" + recipe.output() + "\"; it has "
                    + survey.tracks().stream().map(ConvertJob::describe).collect(Collectors.joining(", ")));
        } else if (!recipe.size().equals(Size.ORIGINAL) && kept.getFirst().kind() != StreamKind.VIDEO) {
            throw new PipelineException(input + " has no video to resize");
        }
    }

    public static String launchLine(Input input, Recipe recipe) {
        return input.printable(new ConvertJob(input, recipe).line(recipe.output()));
    }

    public static void run(Input input, Recipe recipe, ProgressSink progress) {
        try (Draft draft = new Draft(recipe.output(), recipe.overwrite(), input.file())) {
            try {
                new ConvertJob(input, recipe).write(draft.path(), progress);
            } catch (PipelineException e) {
                throw draft.renamed(e);
            }
            draft.commit();
        }
    }

    private void consider(Track track) {
        Container container = recipe.container();
        StreamKind kind = track.kind();
        if (kind == StreamKind.OTHER) {
            if (container.usualCodec(StreamKind.VIDEO).isPresent()) {
                omit(track, "only audio and video are converted");
            }
        } else if (container.usualCodec(kind).isEmpty() || recipe.choice(kind).equals(CodecChoice.NONE)) {
            return;
        } else if (!container.holdsSeveral() && kept.stream().anyMatch(other -> other.kind() == kind)) {
            omit(track, "a ." + container + " file holds only one of that kind");
        } else if (recipe.choice(kind).equals(CodecChoice.COPY) && !container.takes(track.family())) {
            throw new PipelineException("a ." + container + " file cannot hold the " + describe(track) + " of " + input
                    + " as it is; name a codec, or leave the choice open");
        } else if (!recipe.copies(track) && !track.isDecodable()) {
            omit(track, "no element decodes it");
        } else {
            kept.add(track);
        }
    }

    private void omit(Track track, String reason) {
        omissions.add("the " + describe(track) + " of " + input + " is left out: " + reason);
    }

    private static String describe(Track track) {
        return track.codecName()
                + (track.kind() == StreamKind.OTHER
                        ? " stream"
                        : " " + track.kind().name().toLowerCase(Locale.ROOT));
    }

    /** The bin stops at a type or does not, so streams of one type are copied all or none. */
    private boolean isCopied(Track track) {
        return kept.stream()
                .filter(other -> other.family().canIntersect(track.family()))
                .allMatch(recipe::copies);
    }

    private String line(Path file) {
        Caps copied = kept.stream().filter(this::isCopied).map(Track::family).reduce(Caps.EMPTY, Caps::merge);
        StringBuilder line = new StringBuilder(input.head());
        line.append(copied.isEmpty() ? "" : " caps=" + Input.quote(copied))
                .append("  ")
                .append(recipe.tail(file));
        for (int i = 0; i < kept.size(); i++) {
            Track track = kept.get(i);
            line.append("  d. ! ")
                    .append(isCopied(track) ? "capsfilter caps=" + Input.quote(track.family()) : encode(track))
                    .append(" ! queue name=branch")
                    .append(i)
                    .append(" ! m.");
        }
        return line.toString();
    }

    private String encode(Track track) {
        String cut =
                recipe.span().equals(Span.ALL) ? "" : "timecut" + recipe.span().properties() + " ! ";
        return track.kind() == StreamKind.AUDIO
                ? cut + recipe.encodeAudio(Codec.of(track.caps()))
                : cut + "videoflip video-direction=auto ! "
                        + recipe.encodeVideo(
                                Size.stored(track.type(), track.tags()), Size.shown(track.type(), track.tags()));
    }

    private void write(Path file, ProgressSink progress) {
        omissions.forEach(input.hooks().warnings());
        try (Run run = new Run(input, line(file), false)) {
            AtomicBoolean any = new AtomicBoolean();
            for (int i = 0; i < kept.size(); i++) {
                run.watch(
                        run.pipeline().element("branch" + i).srcPads().getFirst(), recipe.span(), (done, fraction) -> {
                            any.set(true);
                            progress.reached(done, fraction);
                        });
            }
            try {
                run.playFrom(recipe.span().from() - Run.RUN_UP);
                run.awaitEnd();
            } catch (PipelineException e) {
                throw !any.get() && hasEndedEverywhere(run) ? nothingFound(run) : e;
            }
            if (!any.get()) {
                throw nothingFound(run);
            }
        }
    }

    /** Whether a failure is only the muxer's complaint that it got nothing. */
    private boolean hasEndedEverywhere(Run run) {
        return run.pipeline().element("m").sinkPads().stream().allMatch(Pad::hasEnded);
    }

    private PipelineException nothingFound(Run run) {
        return new PipelineException(input + " has nothing to convert"
                + (recipe.span().equals(Span.ALL)
                        ? ""
                        : " in the span that starts at "
                                + Span.seconds(recipe.span().from()))
                + run.lengthNote());
    }
}
