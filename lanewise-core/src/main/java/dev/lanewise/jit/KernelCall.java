package dev.lanewise.jit;

import dev.lanewise.engine.Action;
import dev.lanewise.engine.Address;
import dev.lanewise.engine.Code;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Pattern;
import dev.lanewise.engine.View;
import java.util.Arrays;
import java.util.List;

/** Runs a kernel in place of some of a region's instructions, or else those instructions. */
final class KernelCall implements Action {
    /** The arguments, reused by all calls on one batch. */
    private static final class Arguments {
        Object[] arrays = new Object[64];
        int[] words = new int[64];
        final int[] indices = new int[16];
    }

    private final Kernel kernel;
    private final Signature.Register[] vectors;
    private final Signature.Register[] scalars;
    private final Signature.Access[] accesses;
    private final int size;
    private final int indices;
    private final Action[] interpreted;

    KernelCall(Kernel kernel, Signature signature, List<Code> replaced) {
        this.kernel = kernel;
        this.vectors = signature.vectors.toArray(new Signature.Register[0]);
        this.scalars = signature.scalars.toArray(new Signature.Register[0]);
        this.accesses = signature.accesses.toArray(new Signature.Access[0]);
        this.size = Math.max(signature.arrays.size(), signature.words);
        this.indices = signature.indicesIfUsed();
        this.interpreted = new Action[replaced.size()];
        Arrays.setAll(interpreted, n -> replaced.get(n).action());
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
        for (Signature.Access access : accesses) {
            if (!pass(access, frame, arrays, words)) {
                for (Action action : interpreted) {
                    action.run(frame);
                }
                return;
            }
        }
        for (Signature.Register vector : vectors) {
            arrays[vector.place()] = frame.vector(vector.register());
        }
        for (Signature.Register scalar : scalars) {
            words[scalar.place()] = (int) frame.scalar(scalar.register());
        }
        if (indices >= 0) {
            arrays[indices] = arguments.indices;
        }
        kernel.run(arrays, words, frame.active());
    }

    /** Fills in an access's arguments, and returns whether the kernel may carry it out without further checks. */
    private static boolean pass(Signature.Access access, Frame frame, Object[] arrays, int[] words) {
        Address address = access.address();
        View view = address.view(frame);
        int uniform = address.offset(frame);
        int word = access.word();
        arrays[access.array()] = view.words();
        if (access.form() instanceof Form.Computed computed) {
            arrays[access.array() + 1] = view.laneOffsets();
            words[word] = view.base();
            words[word + 1] = view.limit();
            words[word + 2] = uniform;
            words[word + 3] = view.scale();
            return !computed.buffer() || view.owner() == View.Owner.DEVICE;
        }
        Pattern pattern = address.pattern(frame, view);
        if (pattern == null
                || (access.store()
                        && view.owner() != View.Owner.INVOCATION
                        && frame.batch().hasHelpers())) {
            return false;
        }
        Footprint footprint = Footprint.of(pattern);
        arrays[access.array() + 1] = footprint.table;
        int start = view.base() + uniform * view.scale();
        if (!footprint.has(access.form())) {
            return false;
        }
        for (int n = 0; n < footprint.starts.length; n++) {
            words[word + n] = start + footprint.starts[n];
        }
        return footprint.allows(uniform, view, frame.active());
    }
}
