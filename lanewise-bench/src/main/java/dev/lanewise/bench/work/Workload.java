package dev.lanewise.bench.work;

import java.util.SplittableRandom;

/** Work whose output depends on its input alone, however often it is repeated. */
public sealed interface Workload permits Kernel, Draw {
    String name();

    int inputWords();

    /** Returns whether two implementations' outputs are as close as Vulkan's latitude explains. */
    boolean agree(int[] first, int[] second);

    /** Returns the contents of binding 0: floats in [0, 1), the same on every call. */
    default int[] input() {
        SplittableRandom random = new SplittableRandom(1);
        int[] words = new int[inputWords()];
        for (int n = 0; n < words.length; n++) {
            words[n] = Float.floatToRawIntBits(random.nextFloat());
        }
        return words;
    }
}
