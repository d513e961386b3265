package org.posterra.core;

/** Where long work reports how far it is, and learns that it should stop. Safe to call from any thread. */
public interface Progress {
    /** Reports nowhere and is never cancelled. */
    Progress NONE = new Progress() {
        @Override
        public void report(double fraction, String task) {}

        @Override
        public void checkCancelled() {}
    };

    /** Says that {@code fraction} (0 to 1) of the work is done and {@code task} is under way. */
    void report(double fraction, String task);

    /** Throws {@link CancellationException} if the caller has asked to stop. */
    void checkCancelled();

    /** A view whose 0 to 1 is this one's {@code from} to {@code to}. */
    default Progress part(double from, double to) {
        Progress whole = this;
        return new Progress() {
            @Override
            public void report(double fraction, String task) {
                whole.report(from + (to - from) * fraction, task);
            }

            @Override
            public void checkCancelled() {
                whole.checkCancelled();
            }
        };
    }
}
