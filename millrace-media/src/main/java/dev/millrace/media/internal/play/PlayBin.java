package dev.millrace.media.internal.play;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.media.internal.play.PlayFlags.Flag;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Plays an address: reads and decodes it, and sends one video and one audio stream to the screen and the speakers, or
 * to the sinks that it is given.
 *
 * <pre>playbin uri=file:///videos/in.mp4 volume=0.5 video-sink="videoflip method=clockwise ! autovideosink"</pre>
 */
final class PlayBin extends Bin {
    private static final Property<String> ADDRESS =
            Property.ofString("uri", "", "The address to play, such as file:///videos/in.mp4");
    private static final Property<PlayFlags> FLAGS = Property.of(
            "flags",
            PlayFlags.class,
            PlayFlags.DEFAULT,
            "What to play and how, joined by +: video, audio, native-video, native-audio, buffering, force-sw-decoders",
            PlayFlags::parse);
    private static final Property<Double> VOLUME =
            Property.ofDouble("volume", 1, "Factor to amplify the sound by").withRange(0.0, 10.0);
    private static final Property<Boolean> MUTE =
            Property.ofBoolean("mute", false, "Silence the sound, keeping the volume");
    private static final Property<Boolean> FORCE_ASPECT_RATIO =
            Property.ofBoolean("force-aspect-ratio", true, "Keep the shape of the picture, with black bars");
    private static final Property<Long> AV_OFFSET =
            Property.ofLong("av-offset", 0, "Nanoseconds by which the video is delayed; if negative, the sound is");

    private final Registry registry;
    private final Element decoder;
    private final Output video;
    private final Output audio;
    private volatile boolean running;

    PlayBin(Registry registry) {
        this.registry = registry;
        video = new Output(StreamKind.VIDEO);
        audio = new Output(StreamKind.AUDIO);
        List.of(ADDRESS, FLAGS, VOLUME, MUTE, FORCE_ASPECT_RATIO, AV_OFFSET).forEach(this::declare);
        for (Output output : List.of(video, audio)) {
            declare(output.sink);
            declare(output.filter);
            declare(output.current);
            declareReadOnly(output.count, output.streams::size);
        }
        decoder = add(registry.create("uridecodebin"));
        decoder.addPadListener(this::found);
        decoder.addNoMorePadsListener(this::settle);
    }

    /** The streams of one kind, and the branch that plays one of them. */
    private final class Output {
        final String kind;
        final Property<Object> sink;
        final Property<Object> filter;
        final Property<Integer> current;
        final Property<Integer> count;
        final List<SrcPad> streams = new CopyOnWriteArrayList<>();
        volatile @Nullable Branch branch;

        Output(StreamKind streamKind) {
            kind = streamKind.name().toLowerCase(Locale.ROOT);
            sink = Branch.elementProperty(
                    kind + "-sink", "Where the " + kind + " goes, instead of auto" + kind + "sink");
            filter = Branch.elementProperty(kind + "-filter", "What the " + kind + " goes through on its way");
            current = Property.ofInt("current-" + kind, -1, "The " + kind + " stream to play, from 0; -1 for the first")
                    .withRange(-1, Integer.MAX_VALUE);
            count = Property.ofInt("n-" + kind, 0, "How many " + kind + " streams were found");
        }

        boolean isWanted() {
            return get(FLAGS).has(equals(video) ? Flag.VIDEO : Flag.AUDIO);
        }

        void offer(SrcPad stream) {
            streams.add(stream);
            announce(count);
            if (isWanted() && streams.size() - 1 == Math.max(0, get(current))) {
                Branch made = equals(video)
                        ? Branch.forVideo(
                                registry,
                                !get(FLAGS).has(Flag.NATIVE_VIDEO),
                                get(filter),
                                get(sink),
                                PlayBin.this::warn)
                        : Branch.forAudio(
                                registry,
                                !get(FLAGS).has(Flag.NATIVE_AUDIO),
                                get(filter),
                                get(sink),
                                PlayBin.this::warn);
                made.setName(kind);
                branch = add(made);
                adjust();
                made.syncStateWithParent();
                stream.link(made.sinkPads().getFirst());
            }
        }

        void checkChoice() {
            if (isWanted() && !streams.isEmpty() && get(current) >= streams.size()) {
                fail(new PipelineException(current + " is " + get(current) + ", but the " + kind
                        + " streams are numbered from 0 to " + (streams.size() - 1)));
            }
        }

        void clear() {
            streams.clear();
            if (branch instanceof Branch old) {
                branch = null;
                remove(old);
                old.dismantle();
            }
        }
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(ADDRESS)) {
            decoder.set("uri", get(ADDRESS));
        } else if (List.of(VOLUME, MUTE, FORCE_ASPECT_RATIO, AV_OFFSET).contains(property)) {
            adjust();
        } else if (running) {
            throw new IllegalArgumentException("it cannot change during playback; go to the READY state first");
        } else if (property.equals(FLAGS)) {
            decoder.set("use-buffering", get(FLAGS).has(Flag.BUFFERING));
            decoder.set("force-sw-decoders", get(FLAGS).has(Flag.FORCE_SW_DECODERS));
        } else if (property.type() == Object.class) {
            Branch.check(get(property));
        }
    }

    private void adjust() {
        long offset = get(AV_OFFSET);
        if (video.branch instanceof Branch branch) {
            branch.setOnSinks("force-aspect-ratio", get(FORCE_ASPECT_RATIO));
            branch.setOnSinks("ts-offset", Math.max(0, offset));
        }
        if (audio.branch instanceof Branch branch) {
            branch.setVolume(get(VOLUME), get(MUTE));
            branch.setOnSinks("ts-offset", Math.max(0, -offset));
        }
    }

    /** Also before it knows its streams. */
    @Override
    public boolean isSink() {
        return true;
    }

    @Override
    protected void onStart() {
        if (get(ADDRESS).isEmpty()) {
            throw new PipelineException("it has nothing to play; set uri, as in uri=file:///videos/in.mp4");
        }
        get(FLAGS).warnings().forEach(this::warn);
        running = true;
    }

    private void found(Pad pad) {
        if (pad instanceof SrcPad stream) {
            StreamKind kind = StreamKind.of(stream.queryCaps(Caps.ANY));
            Output output = kind == StreamKind.VIDEO ? video : audio;
            try {
                if (kind != StreamKind.OTHER) {
                    output.offer(stream);
                }
            } catch (PipelineException e) {
                fail(PipelineException.failedTo("play the " + output.kind, e));
            }
        }
    }

    private void settle() {
        video.checkChoice();
        audio.checkChoice();
        if (video.branch == null && audio.branch == null) {
            fail(new PipelineException("there is nothing to play: the media has " + video.streams.size() + " video and "
                    + audio.streams.size() + " audio streams, and flags is " + get(FLAGS)));
        }
    }

    @Override
    protected void onStop() {
        running = false;
        video.clear();
        audio.clear();
    }
}
