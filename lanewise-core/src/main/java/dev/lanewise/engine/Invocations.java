package dev.lanewise.engine;

/** Says who the lanes of a batch are. Each stage's driver has its own kind, with more to ask. */
public interface Invocations {
    /** Returns words for a message, such as "invocation (3,0,0) of workgroup (1,0,0)". */
    String describe(int lane);

    /** Returns a copy that still describes these lanes once the batch has moved on to others. */
    default Invocations snapshot(long[] live) {
        String[] descriptions = new String[64 * live.length];
        for (int lane = Masks.next(live, 0); lane >= 0; lane = Masks.next(live, lane + 1)) {
            descriptions[lane] = describe(lane);
        }
        return lane -> descriptions[lane];
    }

    /** Returns how many lanes a workgroup takes, or 0 in a stage without workgroups. */
    default int lanesPerWorkgroup() {
        return 0;
    }
}
