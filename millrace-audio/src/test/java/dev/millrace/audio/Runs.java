package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.time.Seek;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Runs whole pipelines that end in {@code appsink name=out}. */
final class Runs {
    private Runs() {}

    static float[] collect(Pipeline pipeline) {
        List<Float> values = new ArrayList<>();
        pipeline.play();
        pipeline.element("out", AppSink.class).forEach(sample -> {
            for (float value : Sounds.samples(sample)) {
                values.add(value);
            }
        });
        float[] all = new float[values.size()];
        IntStream.range(0, all.length).forEach(i -> all[i] = values.get(i));
        return all;
    }

    static float[] collect(String line, Object... values) {
        try (Pipeline pipeline = Millrace.parse(line, values)) {
            return collect(pipeline);
        }
    }

    static void preroll(Pipeline pipeline) {
        pipeline.pause();
        assertThat(pipeline.awaitState(Duration.ofSeconds(30))).isTrue();
    }

    static float[] afterSeek(Pipeline pipeline, Seek seek) {
        preroll(pipeline);
        assertThat(pipeline.seek(seek)).isTrue();
        return collect(pipeline);
    }
}
