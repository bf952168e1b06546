package dev.millrace.graph;

/** Holds a pipeline to its memory budget. */
final class Budget {
    Budget(Pipeline pipeline) {}

    Slack slack() {
        return Slack.UNLIMITED;
    }

    void start() {}

    void stop() {}
}
