package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Structure;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.query.DurationQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.video.VideoInfo;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ImageFreezeTest {
    private static Harness freezer(String properties) {
        return Harness.parse("imagefreeze " + properties)
                .input(Frames.caps("GRAY8", 4, 1, "0/1"))
                .output("video/x-raw,framerate=10/1");
    }

    @Test
    void repeatsTheFirstPictureWithNoCopy() {
        try (Harness harness = freezer("num-buffers=3");
                Buffer picture = Frames.gray(7, 900, ClockTime.NONE)) {
            TagEvent tags = new TagEvent(Structure.of("taglist").with("title", "still"), false);
            harness.push(tags);
            assertThat(harness.push(picture.retain())).isEqualTo(FlowResult.EOS);
            harness.push(Frames.gray(8, 1000, ClockTime.NONE));
            assertThat(harness.pullAll(sample -> {
                        assertThat(sample.buffer().memories().getFirst())
                                .isSameAs(picture.memories().getFirst());
                        return Frames.label(sample);
                    }))
                    .containsExactly("7@0", "7@100", "7@200");
            assertThat(harness.events()).contains(tags);
            assertThat(harness.element().query(new DurationQuery(Format.TIME))).contains(300 * Frames.MS);
        }
    }

    @Test
    void seeksInBothDirections() {
        try (Harness harness = freezer("")) {
            harness.push(Frames.gray(7, 0, ClockTime.NONE));
            harness.pull().close();
            Seek part = Seek.to(Duration.ofSeconds(2)).withStop(Duration.ofMillis(2200));
            Frames.seek(harness, part);
            assertThat(Frames.labels(harness)).isEqualTo("7@2000 7@2100");
            Frames.seek(harness, part.withRate(-1));
            assertThat(Frames.labels(harness)).isEqualTo("7@2100 7@2000");
        }
    }

    @Test
    void aLiveStreamShowsAReplacementWithItsCaps() {
        try (Harness harness = freezer("is-live=true allow-replace=true num-buffers=3")) {
            harness.push(Frames.gray(1, 0, ClockTime.NONE));
            harness.clock().awaitPending(1);
            harness.input(Frames.caps("GRAY8", 2, 1, "0/1")).push(Frames.gray(2, 0, ClockTime.NONE));
            harness.clock().advance(Duration.ofSeconds(1));
            assertThat(harness.pullAll(sample -> Frames.label(sample) + "/"
                            + VideoInfo.fromCaps(sample.caps()).width()))
                    .containsExactly("1@0/4", "1@100/4", "2@200/2");
        }
    }

    @Test
    void endsWhenTheApplicationFinishes() {
        try (Harness harness = freezer("is-live=true")) {
            harness.push(Frames.gray(1, 0, ClockTime.NONE));
            harness.clock().awaitPending(1);
            harness.pipeline().finish(Duration.ZERO);
            assertThat(Frames.labels(harness)).isEqualTo("1@0");
        }
    }

    @Test
    void endsIfThereIsNoPicture() {
        try (Harness harness = freezer("")) {
            assertThat(Frames.labels(harness.end())).isEmpty();
        }
    }
}
