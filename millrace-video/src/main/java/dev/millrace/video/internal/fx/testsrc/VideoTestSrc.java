package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.Query;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Palette;
import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;
import dev.millrace.video.internal.fx.timing.FrameGrid;
import dev.millrace.video.internal.fx.timing.FrameSource;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes test patterns in any format, by default 320x240 at 30 frames a second.
 *
 * <p>{@code videotestsrc pattern=ball num-buffers=90 ! video/x-raw,width=1280,height=720 ! y4menc ! filesink location=ball.y4m}
 */
public final class VideoTestSrc extends FrameSource {
    private static final int FRAMES_PER_ROUND = 200;
    private static final int FRAMES_PER_FLIP = 50;

    private enum Animation {
        FRAMES,
        WALL_TIME,
        RUNNING_TIME
    }

    private final Supplier<TestPattern> pattern =
            declare(Property.ofEnum("pattern", TestPattern.SMPTE, "What to draw"));
    private final Supplier<Long> timestampOffset =
            declare(Property.ofLong("timestamp-offset", 0, "Nanoseconds to add to every timestamp")
                    .withRange(0L, Long.MAX_VALUE / 2));
    private final Supplier<Long> foreground =
            declare(color("foreground-color", 0xffffffffL, "The colour of figures and of solid-color, as 0xAARRGGBB"));
    private final Supplier<Long> background =
            declare(color("background-color", 0xff000000L, "The colour behind figures, as 0xAARRGGBB"));
    private final Supplier<Integer> scrolling =
            declare(Property.ofInt("horizontal-speed", 0, "Pixels that the picture moves to the left with each frame"));
    private final Supplier<Animation> animation =
            declare(Property.ofEnum("animation-mode", Animation.FRAMES, "What drives the ball"));
    private final Supplier<Figures.Motion> motion =
            declare(Property.ofEnum("motion", Figures.Motion.WAVY, "The ball's path"));
    private final Supplier<Boolean> flip =
            declare(Property.ofBoolean("flip", false, "Let the ball and its background swap colours at intervals"));
    private final ZonePlate zonePlate = new ZonePlate(this::declare);

    private final AtomicBoolean restyled = new AtomicBoolean();
    private volatile @Nullable SceneRenderer renderer;

    // Used on the streaming thread.
    private int[] shades = {};

    public VideoTestSrc() {
        super(VideoInfo.templateCaps());
    }

    private static Property<Long> color(String name, long defaultValue, String description) {
        return Property.ofLong(name, defaultValue, description)
                .withRange((long) Integer.MIN_VALUE, 0xffffffffL)
                .asControllable();
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        restyled.set(true);
    }

    @Override
    protected Caps fixate(Caps possible) {
        Structure chosen = possible.structure(0)
                .fixateNearest("width", 320)
                .fixateNearest("height", 240)
                .fixateNearest("framerate", new Fraction(30, 1));
        return Caps.of(prefer(prefer(chosen, "pixel-aspect-ratio", Fraction.ONE), "interlace-mode", "progressive"));
    }

    private static Structure prefer(Structure structure, String field, Object value) {
        return structure.has(field) ? structure.fixateNearest(field, value) : structure.with(field, value);
    }

    @Override
    protected long configure(Caps caps) {
        VideoInfo info = VideoInfo.fromCaps(caps);
        if (!(renderer instanceof SceneRenderer current && current.info().equals(info))) {
            closeRenderer();
            renderer = new SceneRenderer(this, info);
            restyled.set(true);
            setRate(info.frameRate());
        }
        return info.size();
    }

    @Override
    protected @Nullable Buffer create() {
        if (!cursor().hasFrame()) {
            return null;
        }
        SceneRenderer current = Objects.requireNonNull(renderer);
        VideoInfo info = current.info();
        Palette palette = new Palette(info);
        if (restyled.getAndSet(false)) {
            current.forgetBackdrop();
            shades = Palette.ramp(
                    palette.argb(background.get().intValue()),
                    palette.argb(foreground.get().intValue()));
        }
        Scene scene = scene(info, palette, cursor().frame());
        try (Buffer buffer = acquire()) {
            current.render(
                    scrolling.get() == 0 ? scene : scene.scrolled(cursor().frame() * scrolling.get(), info), buffer);
            return cursor().stamp(buffer)
                    .setPts(buffer.pts() + timestampOffset.get())
                    .retain();
        }
    }

    private Scene scene(VideoInfo info, Palette palette, long frame) {
        ColorBars bars = new ColorBars(palette, info);
        Figures figures = new Figures(info, shades);
        return switch (pattern.get()) {
            case SMPTE -> bars.smpte(shades, frame);
            case SMPTE75 -> Scene.still(bars.plain(0.75));
            case SMPTE100 -> Scene.still(bars.plain(1));
            case SMPTE_RP_219 -> Scene.still(bars.rp219());
            case GAMUT -> Scene.still(bars.gamut());
            case SNOW -> Scene.changing(new Snow(Region.of(info), shades, frame), info);
            case BLACK -> Scene.still(Picture.solid(palette.gray(0)));
            case WHITE -> Scene.still(Picture.solid(palette.gray(1)));
            case RED -> Scene.still(Picture.solid(palette.color(1, 0, 0)));
            case GREEN -> Scene.still(Picture.solid(palette.color(0, 1, 0)));
            case BLUE -> Scene.still(Picture.solid(palette.color(0, 0, 1)));
            case SOLID_COLOR -> Scene.still(Picture.solid(shades[255]));
            case BLINK -> Scene.changing(Picture.solid(shades[frame % 2 == 0 ? 0 : 255]), info);
            case CHECKERS_1 -> checkers(1, palette);
            case CHECKERS_2 -> checkers(2, palette);
            case CHECKERS_4 -> checkers(4, palette);
            case CHECKERS_8 -> checkers(8, palette);
            case ZONE_PLATE -> zonePlate.scene(info, frame, height -> shades[height]);
            case CHROMA_ZONE_PLATE ->
                zonePlate.scene(info, frame, height -> palette.signal(0x800000 | height * 0x101, 0x808000 | height));
            case BALL -> ball(info, frame);
            case BAR -> Scene.still(figures.bar());
            case CIRCULAR -> Scene.still(figures.circular());
            case PINWHEEL -> Scene.still(figures.pinwheel());
            case SPOKES -> Scene.still(figures.spokes());
            case GRADIENT -> Scene.still(figures.gradient());
            case COLORS -> Scene.still(allColors(info.height()));
        };
    }

    private static Scene checkers(int side, Palette palette) {
        return Scene.still(Picture.checkers(side, palette.color(1, 0, 0), palette.color(0, 1, 0)));
    }

    /** At 4096x4096, every combination of three code values appears once. */
    private static Picture allColors(int height) {
        return (y, row) -> {
            int down = y * 4096 / height;
            for (int x = 0; x < row.length; x++) {
                int across = x * 4096 / row.length;
                row[x] = 0xff000000 | (across & 255) << 16 | (down >> 8) << 12 | (across >> 8) << 8 | (down & 255);
            }
        };
    }

    private Scene ball(VideoInfo info, long frame) {
        double rounds = switch (animation.get()) {
            case FRAMES -> (double) frame / FRAMES_PER_ROUND;
            case WALL_TIME -> System.currentTimeMillis() / 1e3;
            case RUNNING_TIME -> (cursor().time() + timestampOffset.get()) / 1e9;
        };
        if (!flip.get()) {
            return new Figures(info, shades).ball(motion.get(), rounds);
        }
        long flips = animation.get() == Animation.FRAMES ? frame / FRAMES_PER_FLIP : (long) rounds;
        int[] colors = flips % 2 == 0 ? shades : Palette.ramp(shades[255], shades[0]);
        return Scene.changing(
                new Figures(info, colors).ball(motion.get(), rounds).picture(), info);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof ConvertQuery q && q.from() != q.to()) {
            return renderer instanceof SceneRenderer current
                    ? FrameGrid.convert(
                            q, current.info().frameRate(), current.info().size())
                    : Optional.empty();
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected void stop() {
        closeRenderer();
    }

    private void closeRenderer() {
        if (renderer instanceof SceneRenderer current) {
            renderer = null;
            current.close();
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (renderer instanceof SceneRenderer current) {
            current.plan(plan);
        }
    }
}
