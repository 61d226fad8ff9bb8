export function Badge({ children }) {
  return <div>{children}</div>;
}
