/** Base classes that leave an element's author only the element's own work, and the parts that they are made of. */
package dev.millrace.base;
