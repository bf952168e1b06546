package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Paints a frame outside a rectangle. One thread at a time may use it. */
public final class Border {
    private final List<Strip> strips = new ArrayList<>();

    private record Strip(Extent rows, int plane, PlaneWriter writer) {}

    /** The colour is given as 0xAARRGGBB. */
    public Border(Picture inside, int frameWidth, int frameHeight, int argb) {
        Affine color = Affine.constant((argb >> 16 & 0xFF) / 255.0, (argb >> 8 & 0xFF) / 255.0, (argb & 0xFF) / 255.0)
                .then(inside.colors().fromRgb())
                .then(inside.colors().quantizer(inside.depth()));
        float[] codes = {
            color.row(0).offset(), color.row(1).offset(), color.row(2).offset(), (argb >>> 24) / 255f * inside.maxCode()
        };
        Extent columns = inside.columns();
        Extent rows = inside.rows();
        add(inside.within(0, 0, frameWidth, rows.start()), codes);
        add(inside.within(0, rows.end(), frameWidth, frameHeight - rows.end()), codes);
        add(inside.within(0, rows.start(), columns.start(), rows.length()), codes);
        add(inside.within(columns.end(), rows.start(), frameWidth - columns.end(), rows.length()), codes);
    }

    /** Call it before the picture is written, which then takes over the chroma that they share. */
    public void paint(List<Plane> planes) {
        for (Strip strip : strips) {
            for (int y = strip.rows.start(); y < strip.rows.end(); y++) {
                strip.writer.write(planes.get(strip.plane), y);
            }
        }
    }

    private void add(Picture area, float[] codes) {
        if (area.columns().length() == 0 || area.rows().length() == 0) {
            return;
        }
        int size = area.sampleBytes();
        for (int plane = 0; plane < area.planes(); plane++) {
            byte[] span = Rows.bytes(area.spanLength(plane));
            Arrays.fill(span, (byte) 0xFF);
            for (int component = 0; component < area.channels().size(); component++) {
                Channel channel = area.channels().get(component);
                byte[] sample = Encoders.constant(codes[component], area, 1).row(0);
                for (int x = 0; channel.plane() == plane && x < area.width(channel); x++) {
                    System.arraycopy(sample, 0, span, area.offsetInSpan(channel) + x * channel.step(), size);
                }
            }
            strips.add(new Strip(area.rows(), plane, new PlaneWriter(area, plane, _ -> span)));
        }
    }
}
