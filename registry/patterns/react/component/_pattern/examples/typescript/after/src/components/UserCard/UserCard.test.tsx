// @vitest-environment jsdom
import { render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { UserCard } from './UserCard';

test('UserCard shows its children', () => {
  render(<UserCard>Hello</UserCard>);
  expect(screen.queryByText('Hello')).not.toBeNull();
});
