package dev.lanewise.jit;

import dev.lanewise.engine.Action;
import dev.lanewise.engine.Address;
import dev.lanewise.engine.Code;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Pattern;
import dev.lanewise.engine.View;
import java.util.List;

/** Runs a kernel in place of some of a region's instructions, or else those instructions. */
final class KernelCall implements Action {
    /** The arguments, reused by all calls on one batch. */
    private static final class Arguments {
        Object[] arrays = new Object[64];
        int[] words = new int[64];
        final int[] indices = new int[16];
    }

    /** A {@link Signature.Group}, with its offsets as pairs of register and place. */
    private record Accesses(Address address, Form form, boolean store, boolean owned, int array, int[] offsets) {}

    private final Kernel kernel;
    private final int[] vectors;
    private final int[] scalars;
    private final Accesses[] groups;
    private final int size;
    private final int indices;
    private final Action[] interpreted;

    KernelCall(Kernel kernel, Signature signature, List<Code> replaced) {
        this.kernel = kernel;
        this.vectors = pairs(signature.vectors);
        this.scalars = pairs(signature.scalars);
        this.groups = new Accesses[signature.groups.size()];
        for (int n = 0; n < groups.length; n++) {
            Signature.Group group = signature.groups.get(n);
            groups[n] = new Accesses(
                    group.address(), group.form(), group.store(), group.owned(), group.array(), pairs(group.offsets()));
        }
        this.size = Math.max(signature.arrays.size(), signature.words);
        this.indices = signature.indicesIfUsed();
        this.interpreted = new Action[replaced.size()];
        for (int n = 0; n < interpreted.length; n++) {
            interpreted[n] = replaced.get(n).action();
        }
    }

    private static int[] pairs(List<Signature.Register> registers) {
        int[] pairs = new int[2 * registers.size()];
        for (int n = 0; n < registers.size(); n++) {
            pairs[2 * n] = registers.get(n).register();
            pairs[2 * n + 1] = registers.get(n).place();
        }
        return pairs;
    }

    @Override
    public void run(Frame frame) {
        Arguments arguments = frame.batch().scratch(Arguments.class, Arguments::new);
        if (arguments.words.length < size) {
            arguments.arrays = new Object[size];
            arguments.words = new int[size];
        }
        Object[] arrays = arguments.arrays;
        int[] words = arguments.words;
        for (Accesses group : groups) {
            if (!pass(group, frame, arrays, words)) {
                for (Action action : interpreted) {
                    action.run(frame);
                }
                return;
            }
        }
        for (int n = 0; n < vectors.length; n += 2) {
            arrays[vectors[n + 1]] = frame.vector(vectors[n]);
        }
        for (int n = 0; n < scalars.length; n += 2) {
            words[scalars[n + 1]] = (int) frame.scalar(scalars[n]);
        }
        if (indices >= 0) {
            arrays[indices] = arguments.indices;
        }
        words[Signature.REAL] = -1;
        kernel.run(arrays, words, frame.activeVectors(VectorModule.LANES));
    }

    /** Fills in the arguments of accesses, and returns whether the kernel may carry them out without further checks. */
    private static boolean pass(Accesses group, Frame frame, Object[] arrays, int[] words) {
        View view = group.address().view(frame);
        int[] offsets = group.offsets();
        arrays[group.array()] = view.words();
        if (group.store()
                && view.owner() != View.Owner.INVOCATION
                && frame.batch().hasHelpers()) {
            return false;
        }
        if (group.owned() && view.owner() == View.Owner.DEVICE) {
            return false;
        }
        if (group.form() instanceof Form.Computed computed) {
            arrays[group.array() + 1] = view.laneOffsets();
            words[offsets[1] + 1] = view.base();
            words[offsets[1] + 2] = view.limit();
            words[offsets[1] + 3] = view.scale();
            for (int n = 0; n < offsets.length; n += 2) {
                words[offsets[n + 1]] = (int) frame.scalar(offsets[n]);
            }
            return !computed.buffer() || view.owner() == View.Owner.DEVICE;
        }
        Pattern pattern = group.address().pattern(frame, view);
        Footprint footprint = pattern == null ? null : Footprint.of(pattern);
        if (footprint == null || !footprint.has(group.form())) {
            return false;
        }
        arrays[group.array() + 1] = footprint.table;
        int[] starts = footprint.starts;
        int lowest = Integer.MAX_VALUE;
        int highest = Integer.MIN_VALUE;
        for (int n = 0; n < offsets.length; n += 2) {
            int uniform = (int) frame.scalar(offsets[n]);
            lowest = Math.min(lowest, uniform);
            highest = Math.max(highest, uniform);
            int start = view.base() + uniform * view.scale();
            words[offsets[n + 1]] = start + starts[0];
            for (int window = 1; window < starts.length; window++) {
                words[offsets[n + 1] + window] = start + starts[window];
            }
        }
        return footprint.allows(lowest, highest, view, frame.active());
    }
}
