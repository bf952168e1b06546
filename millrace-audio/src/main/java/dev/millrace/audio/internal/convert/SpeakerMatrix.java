package dev.millrace.audio.internal.convert;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.ChannelPosition;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Works out the weights of an up- or downmix. Speakers form zones. A zone that only one side has is folded into, or fed
 * from, its neighbours; then all weights are scaled so that no output can clip.
 */
final class SpeakerMatrix {
    private static final double HALF_POWER = Math.sqrt(0.5);

    private final double[][] weights;
    private final List<ChannelPosition> inputs;
    private final List<ChannelPosition> outputs;

    private enum Zone {
        FRONT(ChannelPosition.FRONT_LEFT, ChannelPosition.MONO, ChannelPosition.FRONT_RIGHT),
        CENTER(
                ChannelPosition.FRONT_LEFT_OF_CENTER,
                ChannelPosition.FRONT_CENTER,
                ChannelPosition.FRONT_RIGHT_OF_CENTER),
        REAR(ChannelPosition.REAR_LEFT, ChannelPosition.REAR_CENTER, ChannelPosition.REAR_RIGHT),
        SIDE(ChannelPosition.SIDE_LEFT, ChannelPosition.NONE, ChannelPosition.SIDE_RIGHT),
        BASS(ChannelPosition.NONE, ChannelPosition.LFE1, ChannelPosition.NONE);

        private final ChannelPosition left;
        private final ChannelPosition middle;
        private final ChannelPosition right;

        Zone(ChannelPosition left, ChannelPosition middle, ChannelPosition right) {
            this.left = left;
            this.middle = middle;
            this.right = right;
        }

        Speakers in(List<ChannelPosition> positions) {
            return new Speakers(positions.indexOf(left), positions.indexOf(middle), positions.indexOf(right));
        }

        boolean isIn(List<ChannelPosition> positions) {
            return positions.contains(left) || positions.contains(middle) || positions.contains(right);
        }
    }

    /** The channel numbers of a zone, with -1 for a speaker that is missing. */
    private record Speakers(int left, int middle, int right) {
        boolean hasPair() {
            return left >= 0 || right >= 0;
        }
    }

    private SpeakerMatrix(List<ChannelPosition> inputs, List<ChannelPosition> outputs) {
        this.inputs = inputs;
        this.outputs = outputs;
        this.weights = new double[outputs.size()][inputs.size()];
    }

    /** A row for each output channel, with a column for each input channel. */
    static double[][] between(AudioInfo input, AudioInfo output) {
        SpeakerMatrix matrix = new SpeakerMatrix(positionsOf(input), positionsOf(output));
        boolean unplaced = input.channelMask() == 0 || output.channelMask() == 0;
        if ((unplaced && input.channels() == output.channels())
                || matrix.inputs.contains(ChannelPosition.NONE)
                || matrix.outputs.contains(ChannelPosition.NONE)) {
            matrix.dealInTurn();
        } else {
            matrix.mixZones();
        }
        matrix.normalize();
        return matrix.weights;
    }

    private static List<ChannelPosition> positionsOf(AudioInfo info) {
        return (info.channelMask() == 0 ? info.withChannelMask(ChannelPosition.defaultMask(info.channels())) : info)
                .positions();
    }

    private void dealInTurn() {
        for (int i = 0; i < Math.max(inputs.size(), outputs.size()); i++) {
            weights[i % outputs.size()][i % inputs.size()] = 1;
        }
    }

    private void mixZones() {
        for (Zone zone : Zone.values()) {
            connect(zone, zone, 1);
        }
        for (Zone zone : Zone.values()) {
            if (zone.isIn(inputs) && !zone.isIn(outputs)) {
                neighbours(zone, inputs, outputs).forEach((other, weight) -> connect(zone, other, weight));
            } else if (zone.isIn(outputs) && !zone.isIn(inputs)) {
                neighbours(zone, outputs, inputs).forEach((other, weight) -> connect(other, zone, weight));
            }
        }
        for (int in = 0; in < inputs.size(); in++) {
            int column = in;
            if (outputs.contains(inputs.get(in))) {
                weights[outputs.indexOf(inputs.get(in))][in] = 1;
            } else if (Arrays.stream(weights).allMatch(row -> row[column] == 0)) {
                rescue(in);
            }
        }
    }

    /** The zones of {@code other} that stand in for a zone that only {@code own} has, with their weights. */
    private static Map<Zone, Double> neighbours(Zone zone, List<ChannelPosition> own, List<ChannelPosition> other) {
        Map<Zone, Double> found = new EnumMap<>(Zone.class);
        Zone ahead = Zone.FRONT.isIn(other) ? Zone.FRONT : Zone.CENTER;
        switch (zone) {
            case FRONT -> found.put(Zone.CENTER, HALF_POWER);
            case CENTER -> found.put(Zone.FRONT, HALF_POWER);
            case REAR -> {
                if (Zone.SIDE.isIn(other)) {
                    found.put(Zone.SIDE, HALF_POWER);
                } else {
                    found.put(ahead, 0.5);
                }
            }
            case SIDE -> {
                found.put(ahead, Zone.REAR.isIn(other) ? HALF_POWER / 2 : HALF_POWER);
                found.put(Zone.REAR, Zone.REAR.isIn(own) ? HALF_POWER / 2 : HALF_POWER);
            }
            case BASS ->
                found.putAll(
                        Map.of(Zone.FRONT, 1.0, Zone.CENTER, HALF_POWER, Zone.REAR, HALF_POWER, Zone.SIDE, HALF_POWER));
        }
        return found;
    }

    private void connect(Zone source, Zone target, double weight) {
        Speakers from = source.in(inputs);
        Speakers to = target.in(outputs);
        set(from.left, to.left, weight);
        set(from.middle, to.middle, weight);
        set(from.right, to.right, weight);
        double shared = from.hasPair() && from.middle >= 0 ? weight / 2 : weight;
        if (!to.hasPair() || (from.middle < 0 && source != target)) {
            set(from.left, to.middle, shared);
            set(from.right, to.middle, shared);
        }
        if (to.middle < 0 || (!from.hasPair() && source != target)) {
            set(from.middle, to.left, shared);
            set(from.middle, to.right, shared);
        }
    }

    /** A channel that no zone carries, such as one overhead, goes to every output that is not on the opposite side. */
    private void rescue(int in) {
        boolean anyFits = outputs.stream().anyMatch(output -> fits(inputs.get(in), output));
        for (int out = 0; out < outputs.size(); out++) {
            if (!anyFits || fits(inputs.get(in), outputs.get(out))) {
                weights[out][in] = 0.5;
            }
        }
    }

    private static boolean fits(ChannelPosition input, ChannelPosition output) {
        return side(input) * side(output) >= 0 && output != ChannelPosition.LFE1;
    }

    private static int side(ChannelPosition position) {
        return position.name().contains("LEFT") ? -1 : position.name().contains("RIGHT") ? 1 : 0;
    }

    private void set(int in, int out, double weight) {
        if (in >= 0 && out >= 0) {
            weights[out][in] = weight;
        }
    }

    private void normalize() {
        double loudest = 0;
        for (double[] row : weights) {
            double sum = 0;
            for (double weight : row) {
                sum += weight;
            }
            loudest = Math.max(loudest, sum);
        }
        for (double[] row : weights) {
            for (int in = 0; in < row.length; in++) {
                row[in] /= loudest;
            }
        }
    }
}
