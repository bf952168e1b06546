/** Events: immutable notices that travel along links, with the data or against it. */
package dev.millrace.event;
