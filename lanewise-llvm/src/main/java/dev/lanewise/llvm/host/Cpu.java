package dev.lanewise.llvm.host;

import dev.lanewise.llvm.emit.InstructionSet;
import java.util.List;

/**
 * A CPU as LLVM names it. Objects are ELF on every system, as only {@link LoadedObject} reads them.
 *
 * @param features a list such as {@code +avx2,-avx512f}
 */
public record Cpu(boolean arm, String name, String features) {
    public InstructionSet instructions() {
        if (arm) {
            return InstructionSet.NEON;
        }
        if (!has("sse4.2", "avx", "avx2", "fma")) {
            return InstructionSet.SSE;
        }
        return has("f16c", "avx512f", "avx512bw", "avx512dq", "avx512vl") ? InstructionSet.AVX512 : InstructionSet.AVX2;
    }

    private boolean has(String... names) {
        List<String> all = List.of(features.split(",", -1));
        for (String feature : names) {
            if (!all.contains("+" + feature) || all.contains("-" + feature)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the CPU without a feature, and so without those that build on it. */
    public Cpu without(String feature) {
        return new Cpu(arm, name, features + ",-" + feature);
    }

    String triple() {
        return arm ? "aarch64-unknown-linux-gnu" : "x86_64-unknown-linux-gnu";
    }

    /** LLVM expands a gather into a branch per lane where it is told that gathers are slow. macOS owns register 18. */
    String tunedFeatures() {
        return features + (features.isEmpty() ? "" : ",") + (arm ? "+reserve-x18" : "+fast-gather");
    }

    @Override
    public String toString() {
        return triple() + " " + name + " " + tunedFeatures();
    }
}
