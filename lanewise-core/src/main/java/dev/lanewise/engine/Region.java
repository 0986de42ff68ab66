package dev.lanewise.engine;

import dev.lanewise.ir.Temp;
import java.util.List;
import java.util.Set;

/** A run of instructions without control flow: the unit that is interpreted, and compiled once it is hot. */
public final class Region implements Step {
    private final int index;
    private final List<Code> codes;
    private final Set<Temp> escaping;
    private volatile Action[] actions;

    /** How much work the region has been, and whether it went to the accelerator. Guarded by the plan's profile. */
    long heat;

    boolean offered;

    Region(int index, List<Code> codes, Set<Temp> escaping) {
        this.index = index;
        this.codes = codes;
        this.escaping = escaping;
        Action[] interpreted = new Action[codes.size()];
        for (int n = 0; n < interpreted.length; n++) {
            interpreted[n] = codes.get(n).action();
        }
        this.actions = interpreted;
    }

    public List<Code> codes() {
        return codes;
    }

    /** Returns whether anything after the region reads one of its results. */
    public boolean escapes(Temp result) {
        return escaping.contains(result);
    }

    /** Replaces the actions by others that do the same. Safe in the middle of a dispatch. */
    public void install(List<Action> replacement) {
        actions = replacement.toArray(new Action[0]);
    }

    @Override
    public int run(Frame frame, int pc) {
        frame.batch.runs[index]++;
        for (Action action : actions) {
            action.run(frame);
        }
        return pc + 1;
    }
}
