package dev.lanewise.llvm;

import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.engine.Accelerator;
import dev.lanewise.engine.Compilation;
import dev.lanewise.llvm.host.CodeCache;
import dev.lanewise.llvm.host.Cpu;
import dev.lanewise.llvm.host.HostCpu;
import java.util.ArrayList;
import java.util.List;

/** Accelerators that compile everything at once, without a cache, and fail rather than leave it to the interpreter. */
public final class Compilers {
    private record Compiler(Cpu cpu, LlvmBackend backend) implements Accelerator {
        @Override
        public synchronized void consider(Compilation compilation) {
            try {
                if (compilation.code() == null) {
                    compilation.install(backend.translate(compilation.program(), compilation.shape(), Runnable::run)
                            .compile());
                }
            } catch (CannotCompileException e) {
                throw new AssertionError(e);
            }
        }

        @Override
        public String toString() {
            return cpu.instructions().name();
        }
    }

    private Compilers() {}

    public static Cpu hostCpu() {
        try {
            return HostCpu.find(CodeCache.OFF, Runnable::run);
        } catch (CannotCompileException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns one for each instruction set that this CPU has, the best first. */
    public static List<Accelerator> all() {
        Cpu host = hostCpu();
        List<Cpu> cpus = new ArrayList<>(List.of(host));
        for (String feature : host.arm() ? List.<String>of() : List.of("avx512f", "avx2")) {
            if (host.without(feature).instructions() != cpus.getLast().instructions()) {
                cpus.add(host.without(feature));
            }
        }
        return cpus.stream()
                .<Accelerator>map(cpu -> new Compiler(cpu, new LlvmBackend(cpu, CodeCache.OFF)))
                .toList();
    }
}
