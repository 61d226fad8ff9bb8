import type { ReactNode } from 'react';
import styles from './UserCard.module.css';

export interface UserCardProps {
  children?: ReactNode;
}

export function UserCard({ children }: UserCardProps) {
  return <div className={styles.root}>{children}</div>;
}
