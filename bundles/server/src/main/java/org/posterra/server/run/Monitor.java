package org.posterra.server.run;

/** Between a running job and those who wait for it. For any thread. */
public interface Monitor {
    void progress(int percent, String task);

    boolean isStopped();

    /** Sets what cuts the present step short if the job is stopped, in place of any earlier action. */
    void onStop(Runnable action);
}
