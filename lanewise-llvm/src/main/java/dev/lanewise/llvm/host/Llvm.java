package dev.lanewise.llvm.host;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lanewise.backend.CannotCompileException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** LLVM, through its C API. It is loaded once, on first use, and compiles one module at a time. */
public final class Llvm {
    /** The emitter has done the rest. LLVM's usual list takes twice as long and gives no faster code. */
    private static final String PASSES = "always-inline,function(sroa,early-cse,simplifycfg,loop-mssa(licm),adce)";

    private static final int LEVEL_LESS = 1;
    private static final int RELOCATION_PIC = 2;
    private static final int CODE_MODEL_SMALL = 3;
    private static final int OBJECT_FILE = 1;
    private static final int RETURN_STATUS = 2;

    /** By now LLVM has made nearly all the globals that it makes on demand. */
    private static final int REGISTERED_MODULES = 8;

    private static volatile @Nullable Llvm loaded;
    private static volatile String refusal = "LLVM did not load";

    private final SymbolLookup symbols;
    private final GuardedCalls guard;
    private final Map<String, MemorySegment> functions = new HashMap<>();
    private final Map<Cpu, Long> machines = new HashMap<>();
    private int modules;

    private Llvm(Platform platform, Path library) throws CannotCompileException {
        try {
            this.symbols = SymbolLookup.libraryLookup(library, Arena.global());
        } catch (IllegalArgumentException e) {
            throw new CannotCompileException("the system refuses to load " + library, true);
        }
        if (symbols.find("LLVMRunPasses").isEmpty()) {
            throw new CannotCompileException(platform.library + " is not LLVM " + LlvmLibrary.VERSION, true);
        }
        this.guard = new GuardedCalls(platform);
        Cpu plain = new Cpu(platform.isArm(), "generic", "");
        call("LLVMInstallFatalErrorHandler", guard.start(assembly -> compile(assembly, plain)));
    }

    /** Returns LLVM, which {@code foreground} may be asked to load. */
    public static Llvm get(Executor foreground) throws CannotCompileException {
        if (loaded == null) {
            Platform platform = Platform.current();
            try {
                Path library = LlvmLibrary.find(platform);
                foreground.execute(() -> load(platform, library));
            } catch (IOException | InvalidPathException e) {
                throw new CannotCompileException("LLVM is not available: " + e.getMessage(), true);
            }
        }
        Llvm llvm = loaded;
        if (llvm == null) {
            throw new CannotCompileException(refusal, true);
        }
        return llvm;
    }

    private static synchronized void load(Platform platform, Path library) {
        try {
            if (loaded == null) {
                Runtime.getRuntime().addShutdownHook(new Thread(Llvm::awaitLoading));
                loaded = new Llvm(platform, library);
            }
        } catch (CannotCompileException | RuntimeException | LinkageError e) {
            refusal = String.valueOf(e.getMessage());
        }
    }

    /** Has nothing to do but get the lock that {@link #load} holds. */
    private static synchronized void awaitLoading() {}

    public static boolean isLoaded() {
        return loaded != null;
    }

    /** Returns all that decides, beside a module and a CPU, which code comes out. */
    public static String identity() {
        return System.getProperty(LlvmLibrary.PROPERTY, LlvmLibrary.VERSION) + " " + PASSES + " " + LEVEL_LESS;
    }

    /** Returns this CPU's name, a space, and its features. */
    synchronized String hostCpu() {
        return message(call("LLVMGetHostCPUName")) + " " + message(call("LLVMGetHostCPUFeatures"));
    }

    /** Verifies, optimises and compiles a module in LLVM's assembly language. Returns its object file. */
    public synchronized byte[] compile(String assembly, Cpu cpu) {
        long context = call("LLVMContextCreate");
        boolean intact = true;
        try (Arena arena = Arena.ofConfined()) {
            long machine = machine(cpu, arena);
            long module = parse(context, assembly, arena);
            call("LLVMSetTarget", module, arena.allocateFrom(cpu.triple()).address());
            long layout = call("LLVMCreateTargetDataLayout", machine);
            call("LLVMSetModuleDataLayout", module, layout);
            call("LLVMDisposeTargetData", layout);
            optimize(module, machine, arena);
            return emit(module, machine, arena);
        } catch (GuardedCalls.FatalError e) {
            intact = false;
            machines.clear();
            throw e;
        } finally {
            if (intact) {
                call("LLVMContextDispose", context);
            }
            if (modules++ < REGISTERED_MODULES) {
                guard.register();
            }
        }
    }

    private long machine(Cpu cpu, Arena arena) {
        Long known = machines.get(cpu);
        if (known != null) {
            return known;
        }
        for (String part : List.of("TargetInfo", "Target", "TargetMC", "AsmPrinter")) {
            call("LLVMInitialize" + (cpu.arm() ? "AArch64" : "X86") + part);
        }
        long triple = arena.allocateFrom(cpu.triple()).address();
        MemorySegment target = arena.allocate(JAVA_LONG);
        MemorySegment error = arena.allocate(JAVA_LONG);
        check(call("LLVMGetTargetFromTriple", triple, target.address(), error.address()), error);
        long machine = call(
                "LLVMCreateTargetMachine",
                target.get(JAVA_LONG, 0),
                triple,
                arena.allocateFrom(cpu.name()).address(),
                arena.allocateFrom(cpu.tunedFeatures()).address(),
                LEVEL_LESS,
                RELOCATION_PIC,
                CODE_MODEL_SMALL);
        machines.put(cpu, machine);
        return machine;
    }

    /** The context owns the module. An invalid one would compile silently or abort the process, so each is verified. */
    private long parse(long context, String assembly, Arena arena) {
        MemorySegment text = arena.allocateFrom(assembly);
        MemorySegment module = arena.allocate(JAVA_LONG);
        MemorySegment error = arena.allocate(JAVA_LONG);
        long name = arena.allocateFrom("shader").address();
        long buffer = call("LLVMCreateMemoryBufferWithMemoryRange", text.address(), text.byteSize() - 1, name, 1);
        check(call("LLVMParseIRInContext", context, buffer, module.address(), error.address()), error);
        check(call("LLVMVerifyModule", module.get(JAVA_LONG, 0), RETURN_STATUS, error.address()), error);
        return module.get(JAVA_LONG, 0);
    }

    private void optimize(long module, long machine, Arena arena) {
        long options = call("LLVMCreatePassBuilderOptions");
        long error = call("LLVMRunPasses", module, arena.allocateFrom(PASSES).address(), machine, options);
        call("LLVMDisposePassBuilderOptions", options);
        if (error != 0) {
            throw new IllegalStateException("LLVM: " + NativeCalls.string(call("LLVMGetErrorMessage", error)));
        }
    }

    private byte[] emit(long module, long machine, Arena arena) {
        MemorySegment error = arena.allocate(JAVA_LONG);
        MemorySegment result = arena.allocate(JAVA_LONG);
        check(
                call(
                        "LLVMTargetMachineEmitToMemoryBuffer",
                        machine,
                        module,
                        OBJECT_FILE,
                        error.address(),
                        result.address()),
                error);
        long buffer = result.get(JAVA_LONG, 0);
        byte[] object = MemorySegment.ofAddress(call("LLVMGetBufferStart", buffer))
                .reinterpret(call("LLVMGetBufferSize", buffer))
                .toArray(JAVA_BYTE);
        call("LLVMDisposeMemoryBuffer", buffer);
        return object;
    }

    private void check(long failed, MemorySegment error) {
        String text = message(error.get(JAVA_LONG, 0));
        error.set(JAVA_LONG, 0, 0);
        if ((int) failed != 0) {
            throw new IllegalStateException("LLVM: " + text);
        }
    }

    private String message(long address) {
        String text = NativeCalls.string(address);
        call("LLVMDisposeMessage", address);
        return text;
    }

    private long call(String name, long... arguments) {
        MemorySegment function = functions.get(name);
        if (function == null) {
            function = symbols.findOrThrow(name);
            functions.put(name, function);
        }
        return guard.call(function, arguments);
    }
}
