package org.posterra.cli;

/** Where a run tells of its warnings and progress. For any thread. */
interface Messages {
    void warn(String text);

    void progress(float percent, String task);
}
