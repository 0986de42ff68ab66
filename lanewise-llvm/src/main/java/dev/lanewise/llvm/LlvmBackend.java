package dev.lanewise.llvm;

import dev.lanewise.backend.Backend;
import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.llvm.emit.Emitter;
import dev.lanewise.llvm.emit.UnsupportedOperation;
import dev.lanewise.llvm.host.CodeCache;
import dev.lanewise.llvm.host.Cpu;
import dev.lanewise.llvm.host.HostCpu;
import dev.lanewise.llvm.host.Llvm;
import dev.lanewise.llvm.host.LoadedObject;
import dev.lanewise.opt.Prepared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Emits a module, has LLVM or the cache give its object file, and loads that. */
public final class LlvmBackend implements Backend {
    private static final long LOAD_NANOS = 100_000_000;
    private static final long MODULE_NANOS = 8_000_000;
    private static final long INSTRUCTION_NANOS = 30_000;

    /** The system property that names a folder for each module's text and object file. */
    private static final @Nullable String DUMP = System.getProperty("lanewise.jit.dump");

    private static final AtomicInteger DUMPED = new AtomicInteger();

    private final CodeCache cache;
    private volatile @Nullable Cpu cpu;

    /** For this CPU and this user's cache. */
    public LlvmBackend() {
        this(null, CodeCache.ofUser());
    }

    /** {@code cpu} must be able to run here; null stands for this one. */
    LlvmBackend(@Nullable Cpu cpu, CodeCache cache) {
        this.cpu = cpu;
        this.cache = cache;
    }

    @Override
    public Translation translate(Prepared program, BatchShape shape, Executor foreground)
            throws CannotCompileException {
        Cpu known = cpu;
        Cpu target = known != null ? known : HostCpu.find(cache, foreground);
        cpu = target;
        try {
            Emitter.Assembly assembly = Emitter.emit(program, shape, target.instructions());
            return new Module(
                    assembly,
                    target,
                    cache,
                    cache.entry(Llvm.identity(), target.toString(), assembly.text()),
                    foreground);
        } catch (UnsupportedOperation | ArithmeticException e) {
            throw new CannotCompileException(String.valueOf(e.getMessage()), false);
        }
    }

    private static void dump(String name, byte[] contents) throws CannotCompileException {
        try {
            if (DUMP != null) {
                Files.write(Files.createDirectories(Path.of(DUMP)).resolve(name), contents);
            }
        } catch (IOException | InvalidPathException e) {
            throw new CannotCompileException("cannot write to " + DUMP, true);
        }
    }

    private record Module(Emitter.Assembly assembly, Cpu cpu, CodeCache cache, String entry, Executor foreground)
            implements Translation {
        @Override
        public @Nullable MachineCode cached() throws CannotCompileException {
            byte[] object = cache.read(entry);
            return object == null ? null : load(object);
        }

        @Override
        public long estimatedNanos() {
            return (Llvm.isLoaded() ? 0 : LOAD_NANOS) + MODULE_NANOS + assembly.instructions() * INSTRUCTION_NANOS;
        }

        @Override
        public MachineCode compile() throws CannotCompileException {
            int number = DUMPED.incrementAndGet();
            dump(number + ".ll", assembly.text().getBytes(StandardCharsets.UTF_8));
            byte[] object = Llvm.get(foreground).compile(assembly.text(), cpu);
            dump(number + ".o", object);
            MachineCode code = load(object);
            cache.write(entry, object);
            return code;
        }

        private MachineCode load(byte[] object) throws CannotCompileException {
            return new Code(LoadedObject.load(object, Emitter.ENTRY), assembly.layout());
        }
    }

    private static final class Code implements MachineCode {
        private final LoadedObject object;
        private final FrameLayout layout;

        Code(LoadedObject object, FrameLayout layout) {
            this.object = object;
            this.layout = layout;
        }

        @Override
        public FrameLayout layout() {
            return layout;
        }

        @Override
        public int run(long frame, int entry) {
            return (int) object.call(frame, entry);
        }
    }
}
