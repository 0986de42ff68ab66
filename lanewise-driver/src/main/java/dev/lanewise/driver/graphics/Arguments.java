package dev.lanewise.driver.graphics;

import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.Viewport;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkViewport;

/** Reads the enums, flags and small structures that many graphics commands take. */
final class Arguments {
    private Arguments() {}

    /** Returns the constant of an enum that has Vulkan's order. */
    static <E extends Enum<E>> E of(Class<E> type, int number) {
        E[] constants = type.getEnumConstants();
        if (number < 0 || number >= constants.length) {
            throw new InvalidUsage(null, number + " is no value of Vk" + type.getSimpleName() + " that the device has");
        }
        return constants[number];
    }

    /** Returns the structure that a member points at, or null. */
    static <T> @Nullable T optional(Struct<?> owner, int offset, LongFunction<T> reader) {
        long address = Pointers.member(owner, offset);
        return address == 0 ? null : reader.apply(address);
    }

    static <T> T required(Struct<?> owner, int offset, LongFunction<T> reader) {
        return reader.apply(Pointers.require(Pointers.member(owner, offset)));
    }

    static Rectangle rectangle(VkRect2D rect) {
        return Rectangle.of(
                rect.offset().x(),
                rect.offset().y(),
                rect.extent().width(),
                rect.extent().height());
    }

    static List<Rectangle> rectangles(int count, long array) {
        return Pointers.list(count, array, VkRect2D.SIZEOF, at -> rectangle(VkRect2D.create(at)));
    }

    static List<Viewport> viewports(int count, long array) {
        return Pointers.list(count, array, VkViewport.SIZEOF, at -> {
            VkViewport given = VkViewport.create(at);
            return new Viewport(
                    given.x(), given.y(), given.width(), given.height(), given.minDepth(), given.maxDepth());
        });
    }

    /** Returns the four words of a {@code VkClearValue}. Depth and stencil are the first two. */
    static List<Integer> clearValue(long address) {
        return Pointers.ints(4, address);
    }

    /** Refuses an unsigned number that is past a limit of the device. */
    static int atMost(int number, int limit, String what, @Nullable String rule) {
        if (Integer.compareUnsigned(number, limit) > 0) {
            throw new InvalidUsage(
                    rule, what + " is " + Integer.toUnsignedString(number) + ", but the limit is " + limit);
        }
        return number;
    }
}
