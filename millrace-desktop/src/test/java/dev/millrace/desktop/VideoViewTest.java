package dev.millrace.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.swing.JPanel;
import org.junit.jupiter.api.Test;

class VideoViewTest {
    private static final int BLACK = 0;
    private static final int RED = 0xff0000;

    private static BufferedImage paint(VideoView view, int width, int height) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        view.setSize(width, height);
        view.paint(graphics);
        graphics.dispose();
        return image;
    }

    /** The bounds of all that is not black. */
    private static String lit(BufferedImage image) {
        int[] columns = IntStream.range(0, image.getWidth())
                .filter(x -> colour(image, x, image.getHeight() / 2) != BLACK)
                .toArray();
        int[] rows = IntStream.range(0, image.getHeight())
                .filter(y -> colour(image, image.getWidth() / 2, y) != BLACK)
                .toArray();
        return columns.length == 0 ? "nothing" : columns.length + "x" + rows.length + "+" + columns[0] + "+" + rows[0];
    }

    private static int colour(BufferedImage image, int x, int y) {
        return image.getRGB(x, y) & 0xffffff;
    }

    private static Pipeline preroll(VideoView view, String caps) {
        Pipeline pipeline = new Pipeline();
        pipeline.addLinked(Millrace.parseBin("videotestsrc pattern=red ! video/x-raw," + caps), view.sink());
        pipeline.pause();
        assertThat(pipeline.awaitState(Duration.ofSeconds(30))).isTrue();
        return pipeline;
    }

    @Test
    void itEmbedsInSwing() {
        JPanel panel = new JPanel();
        VideoView view = new VideoView();
        panel.add(view);
        Pipeline pipeline = new Pipeline();
        pipeline.addLinked(Millrace.parseBin("videotestsrc pattern=red num-buffers=3"), view.sink());
        pipeline.play();
        try (pipeline) {
            assertThat(pipeline.awaitEnd(Duration.ofSeconds(30))).isTrue();
            assertThat(colour(paint(view, 32, 24), 16, 12) >> 16).isGreaterThan(250);
        }
        assertThat(lit(paint(view, 32, 24))).isEqualTo("nothing");
    }

    @Test
    void thePictureKeepsItsShapeBetweenBars() {
        VideoView view = new VideoView();
        try (Pipeline _ = preroll(view, "format=RGB,width=41,height=20,pixel-aspect-ratio=40/41")) {
            assertThat(view.getPreferredSize()).isEqualTo(new Dimension(40, 20));
            assertThat(lit(paint(view, 100, 100))).isEqualTo("100x50+0+25");
            assertThat(lit(paint(view, 100, 10))).isEqualTo("20x10+40+0");
            assertThat(colour(paint(view, 100, 10), 50, 5)).isEqualTo(RED);
            view.sink().set("force-aspect-ratio", false);
            assertThat(lit(paint(view, 100, 100))).isEqualTo("100x100+0+0");
        }
    }

    @Test
    void eachFrameAppearsAtItsTimeAlsoAfterNewCaps() {
        VideoView view = new VideoView();
        try (Harness harness =
                Harness.of(view.sink()).input("video/x-raw,format=BGRx,width=1,height=1,framerate=1/1")) {
            harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 0}).setPts(0));
            harness.push(new CapsEvent(Caps.parse("video/x-raw,format=RGBA,width=2,height=1,framerate=1/1")));
            var pushed = CompletableFuture.supplyAsync(() -> harness.inputPad()
                    .push(Buffer.copyOf(new byte[] {1, 2, 3, 4, 5, 6, 7, 8}).setPts(ClockTime.SECOND)));
            harness.clock().awaitPending(1);
            assertThat(colour(paint(view, 1, 1), 0, 0)).isEqualTo(0x030201);
            harness.clock().crank();
            assertThat(pushed.join()).isEqualTo(FlowResult.OK);
            assertThat(colour(paint(view, 2, 1), 1, 0)).isEqualTo(0x050607);
        }
    }
}
