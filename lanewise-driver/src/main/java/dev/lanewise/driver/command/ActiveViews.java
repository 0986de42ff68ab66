package dev.lanewise.driver.command;

/** How many views the current subpass has, and so how many queries each query or timestamp takes. */
public final class ActiveViews {
    private int count = 1;

    private ActiveViews() {}

    public static ActiveViews of(Execution execution) {
        return execution.state(ActiveViews.class, ActiveViews::new);
    }

    /** Takes 0 outside multiview. */
    public void set(int viewMask) {
        count = Math.max(1, Integer.bitCount(viewMask));
    }

    int count() {
        return count;
    }
}
