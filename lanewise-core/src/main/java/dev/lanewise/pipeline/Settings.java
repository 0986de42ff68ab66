package dev.lanewise.pipeline;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Grid;
import dev.lanewise.jit.Jit;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How to run, as opposed to what.
 *
 * @param timeout for each dispatch or draw
 * @param printer takes each line of {@code debugPrintfEXT}, from any thread
 */
public record Settings(
        Device device,
        int threads,
        Duration timeout,
        Consumer<String> printer,
        @Nullable Observer observer,
        Jit jit) {
    public static final Settings DEFAULT = new Settings(
            Device.DEFAULT,
            Runtime.getRuntime().availableProcessors(),
            Duration.ofSeconds(60),
            _ -> {},
            null,
            Jit.configured());

    public Settings withDevice(Device device) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }

    public Settings withThreads(int threads) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }

    /** Returns a timeout that a user of the API gave, or throws {@link IllegalArgumentException}. */
    public static Duration requirePositive(Duration timeout) {
        if (!timeout.isPositive()) {
            throw new IllegalArgumentException("a timeout must be above zero, not " + timeout);
        }
        return timeout;
    }

    public Settings withTimeout(Duration timeout) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }

    public Settings withPrinter(Consumer<String> printer) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }

    public Settings withObserver(@Nullable Observer observer) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }

    /** Returns the settings for one command; see {@link Observer#boundTo}. */
    public Settings boundTo(Bindings bindings) {
        return observer == null ? this : withObserver(observer.boundTo(bindings));
    }

    /** See {@link Observer#forDispatch}. */
    public Settings forDispatch(Lowered shader, Bindings bindings, Grid grid, Device seen) {
        return observer == null ? this : withObserver(observer.forDispatch(shader, bindings, grid, seen));
    }

    /** See {@link Observer#forDraw}. {@code targets} is asked only if there is an observer. */
    public Settings forDraw(Bindings bindings, Supplier<DrawTargets> targets) {
        return observer == null ? this : withObserver(observer.forDraw(bindings, targets.get()));
    }

    public Settings withJit(Jit jit) {
        return new Settings(device, threads, timeout, printer, observer, jit);
    }
}
