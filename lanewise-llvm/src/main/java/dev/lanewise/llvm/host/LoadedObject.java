package dev.lanewise.llvm.host;

import dev.lanewise.backend.CannotCompileException;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Map;
import java.util.Objects;

/**
 * An object file in executable memory, which is given back when this is collected. LLVM's own loader is not used, so
 * that cached code runs without LLVM.
 */
public final class LoadedObject {
    private static final Cleaner CLEANER = Cleaner.create();

    private final MemorySegment entry;
    private final long start;
    private final Map<String, Integer> symbols;

    private LoadedObject(long start, Map<String, Integer> symbols, String entry) {
        this.start = start;
        this.symbols = symbols;
        this.entry = MemorySegment.ofAddress(addressOf(entry));
    }

    /** {@code symbol} names the function to call, which takes two longs and gives one. */
    public static LoadedObject load(byte[] object, String symbol) throws CannotCompileException {
        ElfImage image = ElfImage.link(object, name -> NativeCalls.libc(name).address());
        byte[] bytes = image.bytes();
        long size = bytes.length;
        long address = Pages.map(Platform.current(), size);
        LoadedObject loaded = new LoadedObject(address, image.symbols(), symbol);
        MemorySegment.ofAddress(address).reinterpret(size).asByteBuffer().put(bytes);
        CLEANER.register(loaded, () -> Pages.unmap(address, size));
        Pages.makeExecutable(address, size);
        return loaded;
    }

    long addressOf(String symbol) {
        return start + Objects.requireNonNull(symbols.get(symbol), symbol);
    }

    public long call(long first, long second) {
        try {
            return NativeCalls.call(entry, first, second);
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
