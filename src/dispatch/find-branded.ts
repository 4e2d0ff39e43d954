import type { Container } from '../container/container.js';

/**
 * The service whose class has this brand as a static member. Unlike the class, a brand needs no import of an optional
 * package, and is the same in every copy of Keelson.
 */
export function findBranded<Service>(container: Container, brand: symbol): Service | undefined {
  const token = container.registrations.find(({ token }) => brand in token)?.token;
  // A brand is on one class only.
  return token && (container.resolve(token) as Service);
}
