package dev.millrace.audio.internal.resample;

/** The places at which one tile is to be computed, and room to work in. An engine fills it anew for each tile. */
public final class Batch {
    /** The number of jobs is a multiple of this. */
    static final int STEP = 8;

    final float[] input;
    final float[] output;

    /** For each job, where its first input sample and its first output sample lie. */
    final int[] from;

    final int[] to;
    int jobs;
    private float[][] rows = {};

    Batch(float[] input, float[] output, int mostJobs) {
        this.input = input;
        this.output = output;
        from = new int[mostJobs];
        to = new int[mostJobs];
    }

    /** At least so many scratch arrays, each with a value for every job. */
    float[][] scratch(int count) {
        if (rows.length < count || rows[0].length < jobs) {
            rows = new float[Math.max(count, rows.length)][rows.length == 0 ? jobs : Math.max(jobs, rows[0].length)];
        }
        return rows;
    }
}
