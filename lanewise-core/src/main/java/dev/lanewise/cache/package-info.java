/** Where files go that can be made again. */
package dev.lanewise.cache;
