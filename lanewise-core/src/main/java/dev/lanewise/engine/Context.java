package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.memory.Bindings;
import java.util.List;

/** What all batches of one stage of a dispatch or draw share. The device's subgroup size is the one in effect. */
public record Context(Device device, Bindings bindings, List<Extension> extensions, Watchdog watchdog) {
    /** Returns how many threads may run batches, of those that the user allows. */
    public int threads(int allowed) {
        for (Extension extension : extensions) {
            if (extension.serial()) {
                return 1;
            }
        }
        return allowed;
    }
}
